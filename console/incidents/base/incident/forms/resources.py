from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from areacommand.oversight.models import area_command_over
from console.forms.catalog import Form
from console.forms.fields import AGENCY, HAPPENED_AT, REASON, Field, as_option
from console.frame.rights import Rights
from console.incidents.base.incident.forms.register import own_agency
from core.access.policy import Viewer
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.models import Incident, IncidentRecord
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed
from mac.eoc.picture.queries import incidents_in_view

DETAILS = [
    Field("personnel", "People", is_narrow=True),
    Field("location", "Location", control="place"),
    Field("leader", is_narrow=True, is_extra=True),
    Field("contact", "Phone or radio", is_narrow=True, is_extra=True),
    Field("crew", help="One name per line, with the leader first.", is_extra=True),
    Field("type", help="1 is the most capable.", is_narrow=True, is_extra=True),
    Field("order_number", is_narrow=True, is_extra=True),
]
AGREEMENTS = [
    Field("supervisor_agrees", "Its supervisor agrees", profile_setting="release_needs_supervisor"),
    Field(
        "senior_officer_agrees",
        "For mutual aid, its own senior officer agrees",
        profile_setting="release_needs_senior_officer",
    ),
]


def default_agency(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    """Someone who can check in any agency's units must choose the agency each time."""
    return {} if viewer.may(roles.LIAISE, incident.ref) else own_agency(viewer, incident)


def may_edit_unit(rights: Rights, unit: CheckIn) -> bool:
    is_own = rights.may(VIEW, unit.agency)
    return rights.may(roles.CHECK_IN_OWN_UNITS if is_own else roles.CHECK_IN, unit)


def unit_options(units: QuerySet[CheckIn]) -> list[tuple[object, str]]:
    return [
        (unit.id, f"{unit} ({unit.assignment or unit.get_status_display().lower()})")
        for unit in units.select_related("element").order_by("name")
    ]


def units_here(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    return unit_options(committed(incident))


def other_incidents(viewer: Viewer, unit: IncidentRecord) -> list[tuple[object, str]]:
    taking_units = viewer.scopes_with(roles.CHECK_IN_OWN_UNITS)
    others = incidents_in_view(viewer).filter(id__in=taking_units).exclude(id=unit.incident_id)
    return [as_option(each) for each in others.order_by("name")]


Form(
    "check-in-unit",
    "Unit check-in",
    calls="check-ins",
    about=Incident,
    offered_to=roles.CHECK_IN_OWN_UNITS,
    fields=[
        Field("name", "Call sign", "Such as Engine 41.", required=True),
        replace(AGENCY, label="Unit's agency"),
        Field("kind", blank="As on record", is_narrow=True),
        *DETAILS,
        HAPPENED_AT,
    ],
    initial=lambda viewer, incident: {"kind": None, **default_agency(viewer, incident)},
    button="Check in the unit",
    queued=True,
    override_form=("already_checked_in", "move-unit"),
)
Form(
    "check-in-card",
    "Check in at {record}",
    calls="check-ins",
    about=Incident,
    offered_to=roles.CHECK_IN_OWN_UNITS,
    button="Check in here",
    queued=True,
)
Form(
    "check-in-team",
    "Check in a team at {record}",
    calls="incidents/check-in-team",
    about=Incident,
    offered_to=roles.CHECK_IN,
    fields=[
        Field("position", "Team type", is_narrow=True),
        Field("name", "Team name", is_narrow=True),
        replace(AGENCY, label="Team's agency"),
        Field("unit_names", "Call signs", "One per line."),
        Field("kind", blank="As on record", is_narrow=True),
        Field("type", is_narrow=True),
        Field("leader_name", "Leader", is_narrow=True),
        Field("channel_name", "Channel", is_narrow=True),
        Field("personnel", "People in each unit", is_extra=True),
    ],
    initial=lambda viewer, incident: {"kind": None, "position": "strike_team_leader"},
    button="Check in a team",
    queued=True,
)
Form(
    "order-resource",
    "Order a unit to {record}",
    calls="incidents/order-resource",
    about=Incident,
    offered_to=lambda rights, each: (
        rights.may(roles.CHECK_IN, each) and not area_command_over(each)
    ),
    intro="This records the order. It does not alert the unit.",
    fields=[
        Field("name", "Call sign", required=True),
        replace(AGENCY, label="Unit's agency"),
        Field("kind", blank="As on record"),
        Field("expected_at", "Due at"),
        Field("order_number", help="The request that it fills, such as R-1.", is_narrow=True),
    ],
    initial=lambda viewer, incident: {"kind": None, "agency": incident.agency},
    button="Order a unit",
)
Form(
    "unit-arrived",
    "{record} has arrived",
    calls="check-ins/arrive",
    about=CheckIn,
    offered_to=may_edit_unit,
    button="Arrived",
    queued=True,
)
Form(
    "expect-unit",
    "When {record} is due",
    calls="check-ins/edit",
    about=CheckIn,
    offered_to=may_edit_unit,
    fields=[Field("expected_at", "Due at")],
    button="Save",
)
Form(
    "hold",
    "Hold these units and release the rest",
    calls="incidents/release-all-except",
    about=Incident,
    offered_to=roles.RELEASE_RESOURCES,
    intro="Every unit that you leave unchecked is released, or canceled if it is en route.",
    fields=[Field("hold", control="choices", options=units_here, may_be_empty=True), *AGREEMENTS],
    button="Hold and release",
    is_destructive=True,
)
Form(
    "edit-unit",
    "Edit {record}",
    calls="check-ins/edit",
    about=CheckIn,
    offered_to=may_edit_unit,
    intro="To correct its call sign, its agency or its times, use Amend instead.",
    fields=[Field("kind", is_narrow=True), *DETAILS],
    initial=lambda viewer, unit: {"crew": [each["name"] for each in unit.crew]},
    button="Save",
)
Form(
    "release-unit",
    "Release {record}",
    calls="check-ins/release",
    about=CheckIn,
    offered_to=roles.RELEASE_RESOURCES,
    fields=[*AGREEMENTS, REASON, HAPPENED_AT],
    button="Release",
    override_form=("area_approval_required", "ask-to-release"),
)
Form(
    "undo-release",
    "Undo the release of {record}",
    calls="check-ins/amend",
    about=CheckIn,
    offered_to=roles.RELEASE_RESOURCES,
    intro=(
        "Use this only if the unit never left. It returns with its assignment, crew and days, and "
        "the time since then is charged. If it left and came back, check it in again."
    ),
    fixed=lambda unit: {"released_at": None},
    fields=[REASON],
    button="Undo release",
)
Form(
    "move-unit",
    "Move {record} from its incident",
    calls="check-ins/move",
    about=CheckIn,
    offered_to=roles.RELEASE_RESOURCES,
    fields=[
        Field("incident", options=other_incidents),
        Field("location", "Check-in location", control="place"),
        *AGREEMENTS,
    ],
    button="Move",
)
