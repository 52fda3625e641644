"""Each kind of change to a schema, a signature or a flag, and whether it is a break."""

from copy import deepcopy
from inspect import signature

import pytest

from tests.compatibility import signatures
from tests.compatibility.schemas import Comparison
from tests.compatibility.surface import api, commands

TEXT, NUMBER, INTEGER = {"type": "string"}, {"type": "number"}, {"type": "integer"}
NULLABLE = {"type": ["string", "null"]}


def fields(*required, **properties):
    return {"type": "object", "properties": properties, "required": list(required)}


def choices(*values):
    return TEXT | {"enum": list(values)}


def list_of(item):
    return {"type": "array", "items": item}


@pytest.mark.parametrize(
    ("old", "new", "as_input", "as_reply"),
    [
        (fields(a=TEXT), fields(a=TEXT, b=TEXT), "", ""),
        (fields(a=TEXT), fields(), ".a is gone", ".a is gone"),
        (fields(), fields("a", a=TEXT), ".a is newly required", ""),
        (fields("a", a=TEXT), fields(a=TEXT), "", ".a may now be left out"),
        (TEXT, INTEGER, " no longer accepts string", " may now be integer"),
        (INTEGER, NUMBER, "", " may now be number"),
        (NUMBER, INTEGER, " no longer accepts number", ""),
        (TEXT, NULLABLE, "", " may now be null"),
        (NULLABLE, TEXT, " no longer accepts null", ""),
        (NULLABLE, {"oneOf": [TEXT, {"type": "null"}]}, "", ""),
        (choices("a"), choices("a", "b"), "", ""),
        (choices("a", "b"), choices("a"), " has lost the value 'b'", " has lost the value 'b'"),
        (TEXT, choices("a"), " now accepts only listed values", ""),
        (TEXT, {"anyOf": [choices("a"), TEXT]}, "", ""),
        (TEXT, TEXT | {"maxLength": 9}, " has maxLength 9, and had none", ""),
        (TEXT | {"maxLength": 9}, TEXT | {"maxLength": 10}, "", ""),
        (NUMBER | {"maximum": 9}, NUMBER | {"maximum": 8}, " has maximum 8, and had 9", ""),
        (NUMBER | {"minimum": 0}, NUMBER | {"minimum": 1}, " has minimum 1, and had 0", ""),
        (NUMBER | {"minimum": 1}, NUMBER | {"minimum": 0}, "", ""),
        (TEXT, TEXT | {"pattern": "a"}, " has pattern a, and had none", ""),
        (TEXT | {"format": "uuid"}, TEXT, "", " has format none, and had uuid"),
        (list_of(fields(a=TEXT)), list_of(fields()), "[].a is gone", "[].a is gone"),
        (fields(), fields() | {"additionalProperties": False}, ".* no longer accepts anything", ""),
    ],
)
def test_a_change_to_a_schema(old, new, as_input, as_reply):
    comparison = Comparison({}, {})
    assert "\n".join(comparison.input_breaks(old, new)) == as_input
    assert "\n".join(comparison.reply_breaks(old, new)) == as_reply


def test_a_shape_is_compared_by_its_content_even_if_it_contains_itself():
    old = {"Unit": fields(name=TEXT, parts=list_of({"$ref": "Unit"}))}
    renamed = {"Crew": fields(name=TEXT, parts=list_of({"$ref": "Crew"}))}
    cut = {"Unit": fields(parts=list_of({"$ref": "Unit"}))}
    assert Comparison(old, renamed).reply_breaks({"$ref": "Unit"}, {"$ref": "Crew"}) == []
    assert Comparison(old, cut).reply_breaks({"$ref": "Unit"}, {"$ref": "Unit"}) == [
        ".name is gone"
    ]


def test_changes_to_operations():
    old = api.record()
    new = old | {"operations": deepcopy(old["operations"])}
    del new["operations"]["POST /api/v1/webhooks/"]
    del new["operations"]["GET /api/v1/rules/"]["replies"]["200"]
    events = new["operations"]["GET /api/v1/events/"]
    events["required"] = ["query after"]
    events["parameters"]["query limit"]["maximum"] = 10
    del events["replies"]["200"]["text/csv"]
    assert sorted(api.breaks(old, new)) == [
        "GET /api/v1/events/: query after is newly required",
        "GET /api/v1/events/: query limit has maximum 10, and had 1000",
        "GET /api/v1/events/: reply 200 (text/csv) is gone",
        "GET /api/v1/rules/: reply 200 is gone",
        "POST /api/v1/webhooks/ is gone",
    ]


def test_a_flag_may_gain_choices_and_not_lose_them():
    few, many = (
        {"macs export": {"--format": {"values": [1, 1], "choices": each}}}
        for each in (["csv"], ["csv", "xlsx"])
    )
    assert list(commands.breaks(few, many)) == []
    assert list(commands.breaks(many, few)) == ["macs export: --format has lost the choice xlsx"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("(a)", "(a, b=..., *, c=...)", ""),
        ("(a, *, b)", "(a=..., b=...)", ""),
        ("(a, /)", "(b)", ""),
        ("(a)", "(b, *, a=...)", ""),
        ("(*, a=...)", "(**options)", ""),
        ("(a)", "(b)", "no longer takes the argument a"),
        ("(a, b=...)", "(a)", "no longer takes the argument b"),
        ("(a)", "(*, a)", "no longer takes the argument a by position"),
        ("(a)", "(a, b)", "newly requires the argument b"),
        ("(a=...)", "(a)", "newly requires the argument a"),
        ("(a=...)", "(b, *, a=...)", "newly requires the argument b"),
        ("(*, a)", "(*, b, a=...)", "newly requires the argument b"),
        ("(a, b=...)", "(a, c=..., b=...)", "has moved the argument b from position 2"),
        ("(*values)", "()", "no longer takes *values"),
        ("(**options)", "()", "no longer takes **options"),
    ],
)
def test_a_change_to_a_signature(old, new, expected):
    assert "\n".join(signatures.breaks(old, signatures.read(new))) == expected


def test_a_wrapper_may_rename_a_required_keyword_and_not_add_one():
    def wrapper(text):
        function = signatures.read("(**arguments)")
        function.__signature__ = signature(signatures.read(text))
        return function

    assert list(signatures.breaks("(*, old)", wrapper("(*, new, old=...)"))) == []
    found = signatures.breaks("(*, old)", wrapper("(*, new, extra, old=...)"))
    assert "newly requires the argument extra" in found
