"""Nothing observed is in the future, and every time that can be entered is observed or planned."""

import re
from datetime import datetime, timedelta

import pytest
from django.utils import timezone
from rest_framework import serializers

from core.access.actor import COMMAND_LINE
from core.imports.kinds import IMPORTERS
from core.journal import writing
from core.journal.work import action
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.incident.queries import latest_perimeter, latest_perimeters
from incidents.operations.command.situation.actions import record_perimeter, report_situation
from incidents.operations.command.situation.models import SituationReport
from tests.support.client import box, from_now
from tests.support.importing import attempt, load
from tests.support.inputs import input_fields, label_of

# The times that may be in the future. Each is `kind.field`, or else `Input.field`.
PLANNED = {
    "AreaReassignment.expected_at",
    "ApplicantQuery.until",
    "AssistanceQuery.until",
    "CostsQuery.until",
    "Destination.expected_at",
    "PartnerRequest.needed_by",
    "Schedule.publish_at",
    "WorkbookQuery.until",
    "agreement.expires_at",
    "area_period.ends_at",
    "area_period.starts_at",
    "arrival_link.expires_at",
    "base_order.expected_at",
    "base_order.works_until",
    "board_link.expires_at",
    "check_in.expected_at",
    "check_in.works_until",
    "delegation.effective_at",
    "delegation.expires_at",
    "demobilization.arrives_at",
    "demobilization.opens_at",
    "demobilization.release_at",
    "eoc_period.ends_at",
    "eoc_period.starts_at",
    "fill.arrives_at",
    "fill.due_back_at",
    "improvement_item.due_on",
    "invitation.expires_at",
    "media_inquiry.due_at",
    "meeting.starts_at",
    "operational_period.ends_at",
    "operational_period.starts_at",
    "participation.expected_at",
    "equipment_rate.effective_date",
    "purchase.used_from",
    "purchase.used_until",
    "qualification.expires_at",
    "road_closure.expected_reopening_at",
    "rate.effective_at",
    "recall.due_at",
    "representative.relief_due_at",
    "resource.rested_at",
    "resource.works_until",
    "resource_request.needed_by",
    "shift.ends_at",
    "shift.starts_at",
    "task.due_at",
    "team.on_call_from",
    "token.expires_at",
}
# Observed times that the action checks, not the input. Each is tested through the API.
CHECKED_BY_ACTION = {"incident.started_at", "purchase.purchased_at"}
CHECKED_BY_ACTION |= {f"Partner{n}.occurred_at" for n in ["Entry", "Receipt", "Report", "Request"]}

PLANNED_COLUMNS = {
    "check-ins.expected_at",
    "check-ins.works_until",
    "equipment-rates.effective_date",
    "resources.rested_at",
    "resources.works_until",
}
# For each importer, a file that needs only a time, and the columns that hold observed times.
OBSERVED_COLUMNS = {
    "incidents": (
        "name,acres,{}\nMill,10,{}",
        ["as_of", "started_at", "start_date", "closed_at", "end_date"],
    ),
    **dict.fromkeys(
        ["board-rows", "shelters", "damage"], ("name,place,{}\nGym,Mill Road,{}", ["reported_at"])
    ),
    "check-ins": (
        "incident,agency,name,kind,{}\nRidge,Alder,Engine 1,engine,{}",
        ["date", "ordered_at", "checked_in_at", "released_at", "release_date"],
    ),
}


def lets_the_future_in(owner, name, field):
    future = timezone.now() + timedelta(days=30)
    if not isinstance(field, serializers.DateTimeField):
        future = future.date()
    try:
        taken = field.run_validation(future.isoformat())
        return getattr(owner, f"validate_{name}", lambda value: value)(taken) == future
    except serializers.ValidationError as error:
        return error.get_codes() != ["in_the_future"]


def test_every_time_in_the_api_is_observed_or_planned():
    open_to_the_future = {
        label_of(owner, name)
        for owner, name, field in input_fields()
        if isinstance(field, serializers.DateTimeField | serializers.DateField)
        and lets_the_future_in(owner, name, field)
    }
    # Make a new observed time an ObservedTimeField, and add a new planned one to PLANNED.
    assert open_to_the_future == PLANNED | CHECKED_BY_ACTION


def test_every_time_in_an_import_is_observed_or_planned(cast):
    observed = set()
    cast.admin.post("eocs/", name="EOC")
    boards = {"board-rows": {"board": "outages"}}
    for kind, (content, columns) in OBSERVED_COLUMNS.items():
        for column in columns:
            report = attempt(
                kind, content.format(column, from_now(days=2)), values=boards.get(kind, {})
            )
            assert [each.cause for each in report.errors] == ["That time is in the future."], column
            observed.add(f"{kind}.{column}")
    assert observed | PLANNED_COLUMNS == {
        f"{kind}.{column}"
        for kind, importer in IMPORTERS.items()
        for column in importer.columns
        if re.search(r"(_at|_on|_by|_until|_since|_from|as_of|date|time)$", column)
    }


@pytest.mark.parametrize(
    ("route", "field", "more"),
    [
        ("situation-reports", "as_of", {}),
        ("perimeters", "observed_at", {"geometry": box(0, 0, 1, 1)}),
        ("incidents", "started_at", {"name": "Mill"}),
    ],
    ids=["report", "perimeter", "incident"],
)
def test_the_future_is_refused_but_a_fast_clock_is_not(cast, route, field, more):
    body = more | ({"agency": cast.agency} if route == "incidents" else {"incident": cast.incident})
    problem = cast.commander.send("POST", f"{route}/", body | {field: from_now(minutes=10)}).json()
    assert (problem["field"], problem["code"]) == (field, "in_the_future")
    saved = cast.commander.post(f"{route}/", **body | {field: from_now(minutes=4)})
    assert datetime.fromisoformat(saved[field]) <= timezone.now()


def test_only_what_is_scheduled_starts_in_the_future(cast):
    later = from_now(days=30)
    refused = cast.commander.send("PATCH", f"incidents/{cast.incident}/", {"started_at": later})
    assert refused.json()["code"] == "in_the_future"
    for nature in ["planned_event", "exercise"]:
        scheduled = {"name": "Parade", "agency": cast.agency, "started_at": later}
        opened = cast.commander.post("incidents/", nature=nature, **scheduled)
        cast.admin.patch(f"incidents/{opened['id']}/", started_at=from_now(days=31))
    load("incidents", f"Name,Nature,Date,End Date\nFair,Planned event,{later},{from_now(days=31)}")
    fair = Incident.objects.get(name="Fair")
    assert fair.is_open
    assert fair.started_at.date() == datetime.fromisoformat(later).date()


def test_a_stored_future_start_does_not_block_other_edits(cast):
    later = timezone.now() + timedelta(days=365)
    action(writing.amend)(COMMAND_LINE, Incident.objects.get(), {"started_at": later})
    address = f"incidents/{cast.incident}/"
    assert cast.commander.patch(address, name="Mill", started_at=later)["name"] == "Mill"


def store_report(incident, ahead, **figures):
    """Store an approved report as release 0.1.0 did, with no check of its time."""
    now = timezone.now()
    return report_situation(
        actor=COMMAND_LINE,
        incident=Incident.objects.get(id=incident),
        as_of=now + ahead,
        approved_at=now,
        **figures,
    )


def test_a_stored_future_report_neither_ranks_its_fire_nor_fills_a_release(basin, signed_in):
    store_report(basin.ridge, timedelta(hours=-1), acres=120, people_threatened=900)
    store_report(basin.ridge, timedelta(days=365), acres=77_777, people_threatened=0)
    basin.report(basin.creek, people_threatened=5)
    first = basin.planner.get(f"{basin.address}priorities/")["incidents"][0]
    assert (first["incident"], first["report_age_minutes"]) == (basin.ridge, 60)
    admin = basin.cast.admin
    draft = basin.cast.commander.post(
        "releases/", incident=basin.ridge, title="Update", body="{{acres}} acres"
    )
    assert draft["body"] == "120 acres"
    for query in ["", f"?at={from_now(seconds=1)}"]:
        assert "77777" not in admin.send("GET", f"{basin.address}picture/{query}").text
    pages = signed_in("commander")
    assert pages.get(f"/incidents/{basin.ridge}/").context["page"].report.acres == 120
    assert "Dated in the future" in pages.get(f"/incidents/{basin.ridge}/situation/").text


@pytest.mark.parametrize(("hours", "counts"), [(2, True), (48, False)])
def test_a_postdated_record_counts_when_its_time_comes_unless_its_date_was_wrong(
    cast, clock, hours, counts
):
    ahead, incident = timedelta(hours=hours), Incident.objects.get()
    report = store_report(cast.incident, ahead)
    record_perimeter(
        actor=COMMAND_LINE, incident=incident, geometry=box(0, 0, 1, 1), observed_at=report.as_of
    )

    def counted():
        return {
            not SituationReport.objects.get().is_postdated,
            latest_perimeter(incident) == Perimeter.objects.get(),
            latest_perimeters(Incident.objects.all()).exists(),
        }

    assert counted() == {False}
    clock.shift(ahead + timedelta(minutes=1))
    assert counted() == {counts}
