from dataclasses import replace
from typing import Any

from console.forms.catalogue import Form
from console.forms.fields import AGENCY, HAPPENED_AT, REASON, Field
from console.frame.rights import Rights
from console.incident.forms.register import own_agency
from console.picture.forms import as_option
from core.access.policy import Viewer
from core.records import VIEW
from incidents import roles
from incidents.demobilization.models import Demobilization
from incidents.register.models import Incident
from incidents.resources.models import CheckIn
from mac.picture.queries import incidents_in_view

DETAILS = [
    Field("personnel", "People", is_narrow=True),
    Field("location", "Where it is"),
    Field("leader", is_narrow=True, is_extra=True),
    Field("contact", "Phone or radio", is_narrow=True, is_extra=True),
    Field("type", help="1 is the most capable.", is_narrow=True, is_extra=True),
    Field("order_number", is_narrow=True, is_extra=True),
]
PLAN = [Field("release_at", "Release at"), Field("destination")]


def usual_agency(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    """Whoever checks in any agency's units must say whose each one is."""
    return {} if viewer.may(roles.LIAISE, incident.ref) else own_agency(viewer, incident)


def may_edit_unit(rights: Rights, unit: CheckIn) -> bool:
    is_own = rights.may(VIEW, unit.agency)
    return rights.may(roles.CHECK_IN_OWN_UNITS if is_own else roles.CHECK_IN, unit)


def other_incidents(viewer: Viewer, unit: CheckIn) -> list[tuple[object, str]]:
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
        Field("kind", blank="As known", is_narrow=True),
        *DETAILS,
        HAPPENED_AT,
    ],
    initial=lambda viewer, incident: {"kind": None, **usual_agency(viewer, incident)},
    button="Check in the unit",
    queued=True,
)
Form(
    "edit-unit",
    "Edit {record}",
    calls="check-ins/edit",
    about=CheckIn,
    offered_to=may_edit_unit,
    fields=[Field("kind", is_narrow=True), *DETAILS],
    button="Save",
)
Form(
    "release-unit",
    "Release {record}",
    calls="check-ins/release",
    about=CheckIn,
    offered_to=roles.RELEASE_RESOURCES,
    fields=[REASON, HAPPENED_AT],
    button="Release",
)
Form(
    "move-unit",
    "Move {record} to another incident",
    calls="check-ins/move",
    about=CheckIn,
    offered_to=roles.RELEASE_RESOURCES,
    fields=[Field("incident", options=other_incidents), Field("location", "Where it checks in")],
    button="Move",
)
Form(
    "plan-release",
    "Plan the release of {record}",
    calls="demobilizations",
    about=CheckIn,
    offered_to=roles.PLAN,
    fields=PLAN,
    button="Plan release",
)
Form(
    "change-release-plan",
    "{record}",
    calls="demobilizations/edit",
    about=Demobilization,
    offered_to=roles.PLAN,
    fields=PLAN,
    button="Save",
)
Form(
    "cancel-release-plan",
    "Cancel: {record}",
    calls="demobilizations/cancel",
    about=Demobilization,
    offered_to=roles.PLAN,
    fields=[REASON],
    button="Cancel the plan",
    is_grave=True,
)
