from datetime import UTC, datetime, timedelta

import pytest

from core.tables.numbers import DecimalMark
from core.tables.times import DateOrder
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.models import SituationReport
from tests.core.tables.test_reading import xlsx
from tests.support.importing import attempt, counts, load, places

pytestmark = pytest.mark.django_db


def test_repeated_rows_are_one_incidents_history_in_its_local_time():
    load("jurisdictions", "FIPS,County\n6999,Alder County\n")
    rows = "Incident ID,Name,FIPS,As of,Acres\n"
    rows += 'a,Ridge,06999,2025-07-01 06:00,"1,200 acres"\na,Ridge,06999,2025-07-02 06:00,1500.5\n'
    assert (load("incidents", rows).created, load("incidents", rows).unchanged) == (1, 1)
    history = SituationReport.objects.order_by("as_of")
    assert [(each.as_of.hour, each.acres) for each in history] == [(13, 1200), (13, 1500.5)]


@pytest.mark.parametrize(
    "cells",
    [
        *(",2025-07-04T13:00:00Z", ",7/4/2025 6:00 AM", ",4 July 2025 0600", ",45842.25"),
        *(",1751634000000", "07/04/2025,0600", "2025-07-04,600", "45842,6:00"),
    ],
)
def test_a_start_in_any_form(cells):
    load("incidents", f"Fire Name,Start Date,Start Time\nRidge,{cells}\n")
    assert Incident.objects.get().started_at == datetime(2025, 7, 4, 13, tzinfo=UTC)


def test_an_ambiguous_date_is_never_settled_silently():
    def start_in(rows, **hints):
        report = attempt("incidents", rows, dry_run=True, **hints)
        told = [each.cause for each in report.warnings + report.errors if "first" in each.cause]
        return report.created, ["--date-order" in each for each in told]

    assert start_in("name,started\nA,03/04/2025\nB,05/04/2025") == (2, [True])
    assert start_in("name,started,closed\nA,03/04/2025,13/04/2025") == (1, [])
    assert start_in("name;started\nA;03/04/2025") == (0, [True])
    assert start_in("name,started\nA,03/04/2025\nB,13/04/2025\nC,04/13/2025") == (2, [True])
    load("incidents", "name;started\nA;03.04.2025 12:00", date_order=DateOrder.DAY_FIRST)
    assert Incident.objects.get().started_at.month == 4


def test_an_ambiguous_number_says_how_to_settle_it():
    rows = "name;acres\nRidge;1,200\n"
    assert "--decimal-mark" in attempt("incidents", rows).errors[0].cause
    load("incidents", rows, decimal_mark=DecimalMark.COMMA)
    assert SituationReport.objects.get().acres == 1.2


def test_what_staff_have_entered_is_kept_and_a_reopened_incident_stays_open(cast):
    rows = "incident id,name,location,active\nA1,Mill,Mill Road,no\n"
    load("incidents", rows)
    mill = Incident.objects.get(name="Mill").id
    cast.admin.post(f"incidents/{mill}/reopen/", reason="It has flared up")
    cast.admin.patch(f"incidents/{mill}/", location="Old Mill Road")
    again = load("incidents", rows)
    assert (counts(again), (2, "location") in places(again.warnings)) == ((0, 0, 1, 0), True)
    now = cast.admin.get(f"incidents/{mill}/")
    assert (now["location"], now["status"]) == ("Old Mill Road", "open")


def test_a_drill_stays_an_exercise_and_a_secret_stays_restricted(cast):
    rows = "name,nature,restricted\nMill,Drill,yes\n"
    assert places(attempt("incidents", rows).errors) == [(2, "restricted")]
    cast.admin.account = cast.admin.get("accounts/me/")["id"]
    load("incidents", rows, by=cast.admin)
    mill = Incident.objects.get(name="Mill")
    assert (mill.is_exercise, mill.is_restricted) == (True, True)


@pytest.mark.parametrize(
    ("rows", "incidents"),
    [
        ("Name,IrwinID,Start Date\nOne,N/A,2025-01-01\nTwo,N/A,2025-02-01", 2),
        ("Incident No,Name,Start Date\n0001,Pine,2024-06-01\n0001,Elm,2025-06-01", 2),
        ("Name,Start Date,County\nCreek,2025-06-01,Kern\nCreek,2025-06-01,Inyo", 2),
        ("Name,Date\nCreek,2025-06-01\nCreek,2025-06-02", 2),
        ("Name,Date,Acres\nCreek,2024-06-01,5\nCreek,2025-06-01,5\nCreek,2025-06-02,9", 2),
        ("Name,Start Date,Acres,Date\nV,1/20/2025,10,1/21/2025\nV,1/20/2025,50,1/22/2025", 1),
        ("Name,Started,Lat,Lon\nOak,2025-01-01,34.1,-118\nOak,2025-01-01,34.11,-118", 1),
        ("Name,Started,Lat,Lon\nOak,2025-01-01,34.1,-118\nOak,2025-01-01,36.1,-118", 2),
    ],
)
def test_which_rows_are_one_incident(rows, incidents):
    assert counts(load("incidents", rows)) == (incidents, 0, 0, 0)
    assert counts(load("incidents", rows)) == (0, 0, incidents, 0)


def test_a_row_finds_an_incident_by_its_own_number(cast):
    number = Incident.objects.get().number
    assert counts(load("incidents", f"Incident Number,Name,Acres\n{number},Ridge,10")) == (
        0,
        1,
        0,
        0,
    )


def test_an_end_in_two_columns_or_in_none():
    rows = "Name,Start Date,Start Time,End Date,End Time,Status\n"
    report = load("incidents", f"{rows}A,1/31/2025,0600,1/31/2025,1800,\nB,1/31/2025,,,,Closed")
    lengths = [each.closed_at - each.started_at for each in Incident.objects.order_by("name")]
    assert lengths == [timedelta(hours=12), timedelta()]
    assert "row 3" in report.warnings[0].cause


def test_no_exercise_passes_for_real():
    report = attempt(
        "incidents", "Name,Nature,Type\nA,Tabletop,\nB,,Exercise\nC,Pretend,", skip_errors=True
    )
    assert [each.nature for each in Incident.objects.all()] == ["exercise"] * 2
    assert places(report.errors) == [(4, "Nature")]


def test_a_workbooks_percentages():
    load("incidents", xlsx(Fires=[["Name", "Containment"], ["A", 0.45], ["B", 1]]))
    assert sorted(SituationReport.objects.values_list("percent_contained", flat=True)) == [45, 100]
