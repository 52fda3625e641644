"""A huge request is refused after a small, fixed amount of work, and with a small reply."""

from unittest.mock import Mock
from uuid import uuid4

import pytest
from rest_framework import serializers

from core.api import inputs
from core.api.errors import MAX_ERRORS, as_problem
from core.api.inputs import MAX_ITEMS, StrictSerializer

UNKNOWN = {f"field_{number}": 1 for number in range(200_000)}
SMALL_REPLY = 30_000


class Line(StrictSerializer):
    text = serializers.CharField(required=False)


class Order(StrictSerializer):
    line = Line(required=False)
    lines = serializers.ListField(child=Line(), required=False, max_length=1000)
    many = Line(many=True, required=False)
    counts = serializers.DictField(child=serializers.IntegerField(), required=False)


@pytest.fixture
def suggestions(monkeypatch):
    spy = Mock(wraps=inputs.get_close_matches)
    monkeypatch.setattr(inputs, "get_close_matches", spy)
    return spy


def test_a_body_of_unknown_fields(cast, suggestions):
    reply = cast.member.send("POST", "incidents/", UNKNOWN)
    assert (reply.status_code, reply.json()["code"]) == (400, "unknown_field")
    assert suggestions.call_count == MAX_ERRORS
    assert len(reply.content) < SMALL_REPLY


@pytest.mark.parametrize(
    ("body", "field", "code"),
    [
        ({"line": UNKNOWN}, "line.field_0", "unknown_field"),
        ({"lines": [{}, *[{"a": 1, "b": 1}] * 999]}, "lines.1.a", "unknown_field"),
        ({"many": [{"a": 1}] * 1000}, "many.0.a", "unknown_field"),
        ({"lines": [{}] * 1001}, "lines", "max_length"),
        ({"many": [{}] * (MAX_ITEMS + 1)}, "many", "max_length"),
        ({"counts": UNKNOWN}, "counts", "max_length"),
    ],
)
def test_nested_input(suggestions, body, field, code):
    with pytest.raises(serializers.ValidationError) as refusal:
        Order.read(body)
    problem = as_problem(refusal.value)
    assert (problem.field, problem.code) == (field, code)
    assert suggestions.call_count <= MAX_ERRORS


@pytest.mark.parametrize("body", [{"x" * 10**6: 1}, {"kind": "x" * 10**6}])
def test_a_long_name_or_choice_is_not_repeated(cast, body):
    reply = cast.member.send("POST", "releases/", body)
    assert reply.status_code == 400
    assert len(reply.content) < SMALL_REPLY


def test_a_huge_list_of_references_is_not_looked_up(cast, django_assert_max_num_queries):
    body = {"name": "Basin", "incidents": [str(uuid4())] * 50_000}
    with django_assert_max_num_queries(20):
        assert cast.admin.refused("jics/", **body) == "max_length"


@pytest.mark.parametrize("count", [900, 5000])
def test_unknown_query_parameters(cast, suggestions, count):
    query = "&".join(f"p{number}=1" for number in range(count))
    assert cast.member.send("GET", f"incidents/?{query}").status_code == 400
    assert suggestions.call_count <= MAX_ERRORS


@pytest.mark.parametrize("path", ["/api/v1/imports/", "/setup/"])
def test_a_form_with_too_many_fields(cast, client, suggestions, path):
    form = {f"field_{number}": "1" for number in range(5000)}
    reply = client.post(path, form, headers={"Authorization": f"Bearer {cast.admin.token}"})
    assert reply.status_code in {400, 404, 302}
    assert suggestions.call_count == 0
