"""Jurisdictions, agencies, people and resources, as departments keep them."""

import pytest

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.models import Person
from tests.support.importing import attempt, counts, load, places

pytestmark = pytest.mark.django_db


def test_a_jurisdiction_may_come_before_its_parent():
    rows = "Name,Code,Type,Parent\nOak,1234,Town,6999\nAlder County,6999,,\n"
    assert counts(load("jurisdictions", rows)) == (2, 0, 0, 0)
    town = Jurisdiction.objects.get(code="1234")
    assert (town.kind, town.parent.code, town.parent.parent.name) == ("city", "06999", "California")
    assert counts(load("jurisdictions", rows)) == (0, 0, 2, 0)
    ring = attempt("jurisdictions", "name,code,parent\nA,A,B\nB,B,A\n")
    assert places(ring.errors) == [(2, "parent"), (3, "parent")]


def test_a_department_is_listed_once_for_each_station_and_each_state_numbers_its_own():
    rows = """FDID,Fire dept name,HQ state,Station name
        1001,Oak Fire,CO,North
        01001,Oak Fire,CO,South
        1001,Oak Fire,UT,Main
        ,Elm Volunteers,UT,Main"""
    report = load("agencies", rows)
    assert (counts(report), report.unused_columns) == ((3, 0, 0, 0), ["Station name"])
    oaks = Agency.objects.filter(name="Oak Fire").values_list("code", "state")
    assert set(oaks) == {("01001", "CO"), ("UT-01001", "UT")}
    assert counts(load("agencies", rows)) == (0, 0, 3, 0)


def test_agencies_with_no_codes_are_told_apart_by_place(cast):
    rows = "Department,County\nOak Fire,North\nOak Fire,South\nOak Fire,South\n"
    report = load("agencies", rows)
    assert (report.created, "--map code=COLUMN" in report.warnings[0].cause) == (2, True)
    assert load("agencies", rows).unchanged == 2
    assert load("agencies", "Department\nalder fire\n").updated == 1


def roster():
    people = Person.objects.filter(account=None).order_by("name", "email", "rank")
    return list(people.values_list("name", "rank", "email"))


def test_namesakes_stay_apart_and_repeats_become_one(cast):
    rows = """First Name,Last Name,Job Title,E-mail,Department
        Sam,Reed,Captain,sam@example.org,Alder Fire
        Sam,Reed,Captain,reed@example.org,Alder Fire
        Sam,Reed,,sam@example.org,ALDER
        Kit,Lowe,Engineer,N/A,Alder Fire
        Kit,Lowe,Medic,,Alder Fire"""
    assert counts(load("people", rows)) == (4, 0, 0, 0)
    assert roster() == [
        ("Kit Lowe", "Engineer", ""),
        ("Kit Lowe", "Medic", ""),
        ("Sam Reed", "Captain", "reed@example.org"),
        ("Sam Reed", "Captain", "sam@example.org"),
    ]
    assert counts(load("people", rows)) == (0, 0, 4, 0)


def test_a_person_is_known_again_by_number_or_by_being_the_only_one_of_that_name(cast):
    here = {"values": {"agency": "ALDER"}}
    load("people", "Badge #,Name,Rank\n007,Ada Vale,Engineer\n,Bo Park,Engineer\n", **here)
    later = load("people", "Badge #,Name,Rank\n7,Ada Stone,\n,Bo Park,Captain\n", **here)
    assert counts(later) == (0, 2, 0, 0)
    assert places(later.warnings) == [(2, "Name"), (3, "Rank")]
    assert roster() == [("Ada Stone", "Engineer", ""), ("Bo Park", "Captain", "")]
    clash = attempt("people", "Badge,Name\n9,Cy\n9,Di\n", **here)
    assert places(clash.errors) == [(3, "Badge")]


def test_nobody_is_made_without_a_name_or_a_known_agency(cast):
    cast.admin.post("agencies/", name="Alder Fire", code="OTHER")
    rows = "name,agency,email\n,BIRCH,\nAda,Nowhere,\nBo,,\nCy,Alder Fire,\nDi,BIRCH,at home\n"
    report = attempt("people", rows)
    columns = ["name", "agency", "agency", "agency", "email"]
    assert places(report.errors) == list(enumerate(columns, start=2))
    assert "just one of these codes: ALDER and OTHER" in report.errors[3].cause
    assert roster() == []


def test_units_as_a_fleet_list_writes_them(cast):
    rows = """Fleet, as of spring

        Dept;Apparatus;Type;Staffing;Lat;Long;In Service
        Alder Fire;E-41;Type III Engine;4 people;40,5;-105,25;Y
        Alder Fire;e 41;;;;;
        Birch Fire;E-41;Ladder;N/A;;;FALSE
        Birch Fire;T-2;Tanker;2;;;1"""
    report = load("resources", rows)
    fields = ["name", "kind", "type", "personnel", "latitude", "is_in_service"]
    assert list(Resource.objects.order_by("agency__name", "name").values_list(*fields)) == [
        ("E-41", "engine", 3, 4, 40.5, True),
        ("E-41", "truck", None, None, None, False),
        ("T-2", "other", None, 2, None, True),
    ]
    assert places(report.warnings) == [(7, "Type")]
    assert counts(load("resources", rows)) == (0, 0, 3, 0)
    mended = load("resources", "agency,unit,status\nALDER,E41,Out of service\n")
    assert list(map(str, mended.changes[0].differences)) == ["status: “True” to “False”"]


@pytest.mark.parametrize(
    ("before", "after", "names"),
    [
        ("ID,Name\n1,Ann Lee", "ID,Name\n1,Abe Cox\n2,Ann Lee", ["Abe Cox", "Ann Lee"]),
        (
            "Name,Badge\nCy Do,TBD",
            "Name,Badge\nDi Em,TBD\nEd Fox,TBD",
            ["Cy Do", "Di Em", "Ed Fox"],
        ),
        ("Name,Badge\nCy Do,41", "Name,Badge\nDi Em,41", ["Cy Do"]),
        ("Name\nJon Smith", 'Name\n"Smith, Jon"\nTotal: 1', ["Jon Smith"]),
        ("Name,Surname\nEd,Fox\nEd,Gray", "Name\nEd Fox", ["Ed Fox", "Ed Gray"]),
        ("Name,Email,Phone\nJo,a@a.org,1", "Name,Email,Phone\nJo,b@a.org,2", ["Jo", "Jo"]),
    ],
)
def test_a_later_roster_never_takes_one_person_for_another(cast, before, after, names):
    for rows in (before, after):
        attempt("people", rows, values={"agency": "ALDER"})
    assert [name for name, *_ in roster()] == names


@pytest.mark.parametrize(("kind", "noun"), [("people", "person"), ("resources", "unit")])
def test_a_name_that_staff_have_corrected_does_not_come_back(cast, kind, noun):
    load(kind, "Name,Agency\nSmtih,Alder")
    [entered] = cast.admin.all(f"{kind}/?search=Smtih")
    cast.admin.patch(f"{kind}/{entered['id']}/", name="Smith")
    again = load(kind, "Name,Agency\nSmtih,Alder")
    assert (counts(again), again.warnings[0].cause) == (
        (0, 0, 1, 0),
        f"This {noun} has been renamed Smith, and keeps that name.",
    )


def test_a_code_and_a_name_must_mean_the_same_agency(cast):
    load("agencies", "Name,FDID,State\nA Fire,01001,CA\nB Fire,01001,UT")
    rows = "FDID,Department,Name\n1001,B Fire,Uta\nALDER,Birch Fire,Bo"
    assert places(attempt("people", rows, skip_errors=True).errors) == [(3, "Department")]
    assert Person.objects.get(name="Uta").agency.name == "B Fire"
    rows = "Name,Code,State\nSalem Fire,SFD,OR\nSeattle Fire,SFD,WA\nOak Fire,N/A,WA"
    assert places(attempt("agencies", rows).errors) == [(3, "Code"), (4, "Code")]


def test_a_pasted_table_with_rules_and_whole_numbers_that_have_a_point(cast):
    rows = "```csv\nagency,unit,type,lat,long\n---,---,---,---,---\nALDER,E1,3.0,,-105.25\n```\n"
    report = load("resources", rows)
    assert list(Resource.objects.values_list("name", "type", "longitude")) == [("E1", 3, None)]
    assert [each.cause for each in report.warnings] == [
        "The latitude is missing, so the location was ignored."
    ]
