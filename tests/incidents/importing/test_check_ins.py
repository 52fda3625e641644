from datetime import UTC, datetime, timedelta

import pytest
import time_machine

from core.journal.queries import read_cursor
from incidents.operations.resources.check_ins.models import CheckIn
from tests.support.importing import attempt, counts, load, places

RIDGE = {"values": {"incident": "Ridge"}}
SHEET = """ICS 211 Incident Check-In List
Home Unit or Agency,Resource Name or Identifier,Kind,Type,Order Request #,Date,Time In,Time Out,\
Leader's Name,Total Number of Personnel
Birch Fire,Engine 7,Engine,3,E-1,1/31/2025,2200,0300,Ada Vale,4
Birch Fire,Engine 7,Engine,3,E-4,2/2/2025,0600,,Ada Vale,3
Birch Fire,Engine 7,Engine,3,E-4,2/3/2025,0600,,Ada Vale,3
Gas Utility,Van 1,,,,2/2/2025,715,,,
"""


def stays():
    return [
        (each.name, f"{each.checked_in_at:%d %H:%M}", each.released_at and each.released_at.hour)
        for each in CheckIn.objects.order_by("checked_in_at")
    ]


def test_a_sheet_is_read_in_the_incidents_time_and_changes_nothing_twice(cast):
    before = read_cursor()
    assert counts(load("check-ins", SHEET, dry_run=True, **RIDGE)) == (3, 0, 0, 0)
    assert (read_cursor(), stays()) == (before, [])

    report = load("check-ins", SHEET, **RIDGE)
    assert places(report.warnings) == [(None, None), (6, "Home Unit or Agency")]
    expected = [("Engine 7", "01 06:00", 11), ("Engine 7", "02 14:00", None)]
    assert stays() == [*expected, ("Van 1", "02 15:15", None)]
    here = CheckIn.objects.get(name="Engine 7", released_at=None)
    assert (here.order_number, here.leader, here.personnel, here.type) == ("E-4", "Ada Vale", 3, 3)
    assert counts(load("check-ins", SHEET, **RIDGE)) == (0, 0, 3, 0)


def test_a_unit_that_staff_have_released_or_edited_is_left_so(cast):
    rows = "unit,leader,contact\nEngine 1,Ada,\n"
    load("check-ins", rows, **RIDGE)
    unit = f"check-ins/{CheckIn.objects.get().id}/"
    cast.commander.patch(unit, leader="Bo")
    cast.commander.post(f"{unit}release/")
    again = load("check-ins", rows.replace("Ada,", "Ada,Tac 1"), **RIDGE)
    assert (counts(again), len([w for w in again.warnings if w.row])) == ((0, 1, 0, 0), 2)
    now = cast.commander.get(unit)
    assert (now["status"], now["leader"], now["contact"]) == ("released", "Bo", "Tac 1")


def test_the_rules_of_check_in_are_met_in_the_preview(cast):
    cast.add("check-ins", name="Engine 1")
    for name in ["Mill", "Closed"]:
        other = cast.commander.post("incidents/", name=name, agency=cast.agency)["id"]
    cast.commander.post(f"incidents/{other}/close/")
    rows = """incident,unit,time
        Mill,Engine 1,
        Closed,Engine 2,
        Ridge,Engine 3,
        Mill,Engine 3,
        Ridge,Engine 4,2099-01-01 0600
        Nowhere,Engine 5,"""
    report = attempt("check-ins", rows)
    assert [each.row for each in report.errors] == [2, 3, 5, 6, 7]
    assert "Ridge" in report.errors[0].cause
    assert CheckIn.objects.count() == 1


def test_an_ordered_unit_arrives_by_a_row(cast):
    cast.commander.post(f"incidents/{cast.incident}/order-resource/", name="Engine 1")
    load("check-ins", "unit\nEngine 1\n", **RIDGE)
    assert CheckIn.objects.get().status == "available"


@pytest.mark.parametrize(("days", "found"), [(0, ["01 14:00", "02 03:00"]), (2, [])])
def test_a_time_with_no_date_is_taken_only_on_an_incidents_first_day(cast, days, found):
    began = datetime(2025, 2, 1, 13, tzinfo=UTC)
    cast.commander.patch(f"incidents/{cast.incident}/", started_at=began.isoformat())
    with time_machine.travel(datetime(2025, 2, 2 + days, 10, tzinfo=UTC)):
        report = attempt("check-ins", "unit,time\nE1,0600\nE2,1900\n", **RIDGE)
    assert [at for _, at, _ in stays()] == found
    assert all("--set date=" in each.cause for each in report.errors)


@pytest.mark.parametrize(
    "rows",
    [
        "E1,1/31/2025,0600,2/2/2025,1800",
        "E1,1/31/2025,0600,,\nE1,1/31/2025,0600,2/2/2025,1800",
        "E1,1/31/2025,0600,,1800\nE1,1/31/2025,1200,2/2/2025,1800\nTOTAL,,,,",
    ],
)
def test_rows_that_tell_of_one_stay(cast, rows):
    load("check-ins", f"Unit,Date In,Time In,Date Out,Time Out\n{rows}", **RIDGE)
    stay = CheckIn.objects.get()
    assert stay.released_at - stay.checked_in_at == timedelta(hours=60)


def test_a_sheet_that_has_been_completed_since_releases_and_checks_in_again(cast):
    heading = "Name,Unit,FDID,Time In,Time Out\n"
    load("check-ins", f"{heading}Ada,E2,12345,1/31/2025 0600,", **RIDGE)
    rows = f"{heading}Ada,E2,12345,1/31/2025 0600,1800\nAda,E2,12345,2/2/2025 0600,"
    assert counts(load("check-ins", rows, **RIDGE)) == (1, 1, 0, 0)
    assert stays() == [("E2", "31 14:00", 2), ("E2", "02 14:00", None)]
    assert counts(load("check-ins", rows, **RIDGE)) == (0, 0, 2, 0)


def test_a_unit_with_only_an_eta_is_on_its_way(cast):
    rows = "Unit,Date,ETA,Agency\nE6,2040-01-01,0530,Gas Co\ne-6,2040-01-01,0530,GAS CO\n"
    assert (load("check-ins", rows, **RIDGE).created, CheckIn.objects.get().status) == (
        1,
        "ordered",
    )
    assert load("check-ins", rows, **RIDGE).unchanged == 1


@pytest.mark.parametrize("column", ["Time In", "LWD", "ETA"])
def test_a_programs_empty_date_is_refused(cast, column):
    report = attempt("check-ins", f"Unit,{column}\nE1,0001-01-01T00:00:00Z", **RIDGE)
    assert places(report.errors) == [(2, column)]
