"""Searches and names ignore case, accents and typographic punctuation."""

import pytest

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from core.access.actor import COMMAND_LINE
from core.folding import fold_text
from core.journal import writing
from core.journal.work import action
from incidents.operations.organization.channels.models import Channel
from tests.support.cast import id_in
from tests.support.importing import counts, load

# Names, and the same names as someone else would type them.
ALIKE = {
    "Peña": "pena",
    "ÁLVAREZ": "alvarez",
    "Mun\u0303oz": "Muñoz",
    "O\u2019Brien": "O'BRIEN",
    "D\u00b4Arcy": "d'arcy",
    "Kaua\u02bbi": "Kaua'i",
    "Lloyd\u2013Ng": "lloyd-ng",
    "\u201cRed\u201d\u00a0 Adair": '"red" adair',
    "Strauß": "STRAUSS",
    "Łøve Æsir": "love aesir",
    "Đặng": "dang",
    "ΣΩΚΡΆΤΗΣ": "σωκρατης",
    "Mc\u200bKay\n": "mckay",
    "Two  spaces": "two spaces",
    "100%_\\": "100%_\\",
}


def test_the_database_folds_as_python_does(db):
    names = [*ALIKE, *ALIKE.values(), "Penn", "किताब", "कताब"]
    Agency.objects.bulk_create(Agency(name=name, code=n) for n, name in enumerate(names))

    def found(**lookup):
        return set(Agency.objects.filter(**lookup).values_list("name", flat=True))

    for pair in ALIKE.items():
        assert found(name__folded=pair[0]) == found(name__folded=pair[1]) == set(pair)
    for typed in [*names, "ÑA", "s", "%", "'", "e a", "\0"]:
        wanted = fold_text(typed)
        assert found(name__folded_contains=typed) == {n for n in names if wanted in fold_text(n)}
        assert found(name__folded_startswith=typed) == {
            n for n in names if fold_text(n).startswith(wanted)
        }


@pytest.mark.parametrize(
    ("stored", "typed"),
    [("Peña O\u2019Brien", "pena o'brien"), ("Pena O'Brien", "PEÑA O\u2019Brien")],
)
def test_every_way_of_searching_finds_another_spelling(cast, signed_in, stored, typed):
    cast.admin.post("people/", agency=cast.agency, name=stored)
    cast.add("log-entries", text=f"Spoke to {stored}")
    for route, count in [("people", 1), ("log-entries", 1), ("events", 2)]:
        assert len(cast.admin.all(f"{route}/?search={typed}")) == count
    pages = signed_in("commander")
    assert pages.get("/lookups/people/", {"q": typed}).json()["suggestions"][0][1] == stored
    for words, is_found in [(typed, True), ("penn", False)]:
        log = pages.get(f"/incidents/{cast.incident}/log/", {"q": words})
        assert ("Spoke to" in log.text) == is_found


def test_a_typed_name_finds_the_record_instead_of_adding_another(cast):
    agency = cast.admin.post("agencies/", name="Cañon City Fire", code="CCF")["id"]
    unit = cast.admin.post("resources/", agency=agency, name="Cañon 1", kind="engine")["id"]
    person = cast.admin.post("people/", agency=agency, name="José Peña")["id"]
    typed = {"agency_name": "canon city fire", "name": "CANON-1", "crew": ["Jose Pena", "Al Roy"]}
    arrived = cast.commander.get(cast.add("check-ins", leader="JOSE PEÑA", **typed))
    assert (arrived["agency"], arrived["resource"]) == (agency, unit)
    assert [each["person"] for each in arrived["crew"]] == [person, None]
    again = {"agency": agency, "name": "Canon 1", "kind": "engine"}
    assert cast.admin.refused("resources/", **again) == "already_exists"


@pytest.mark.parametrize("route", ["hospitals", "channels"])
def test_another_spelling_is_a_duplicate(cast, route):
    cast.add(route, name="St. José\u2019s")
    again = {"incident": cast.incident, "name": "ST. JOSE'S"}
    assert cast.commander.refused(f"{route}/", **again) == "already_exists"


def test_names_that_differ_only_in_accents_stay_distinct_and_editable(cast):
    names = ["Lê Hùng", "Lê Hưng"]
    people = [cast.admin.post("people/", agency=cast.agency, name=each)["id"] for each in names]
    unit = cast.commander.get(cast.add("check-ins", name="Engine 1", kind="engine", crew=names))
    assert [each["person"] for each in unit["crew"]] == people
    cast.add("channels", name="Cañon")
    second = cast.add("channels", name="Other")
    action(writing.amend)(COMMAND_LINE, Channel.objects.get(id=id_in(second)), {"name": "Canon"})
    assert cast.commander.patch(second, frequency="154.280")["name"] == "Canon"
    assert cast.commander.patch(second, name="CANON")["name"] == "CANON"


def test_an_import_matches_another_spelling(cast):
    files = {
        "agencies": "name,state,city\n{0} Fire,CO,Florence",
        "people": "agency,name\n{0} Fire,Ana {0}",
        "resources": "agency,name,kind\n{0} Fire,{0} 1,engine",
        "incidents": "name,agency,started_at\n{0},{0} Fire,2025-01-31 0600",
        "check-ins": "incident,agency,name,checked_in_at\n{0},{0} Fire,{0} 1,2025-01-31 0700",
    }
    for spelling, created in [("Peña\u2019s", 1), ("Pena's", 0)]:
        for kind, content in files.items():
            assert counts(load(kind, content.format(spelling)))[0] == created, kind
    assert Resource.objects.count() == 1


def test_a_restricted_name_is_caught_in_another_spelling(cast):
    cast.add("restricted-topics", name="Family", words=["Lloyd-O'Bjorn"])
    draft = cast.add("releases", title="Update", body="Ms. Lloyd\u2011O\u02bcBjørn\u2019s home")
    assert cast.commander.get(draft)["uncleared"] == ["Family"]
