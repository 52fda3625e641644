from typing import Any

from agencies.people.access import APPOINT
from agencies.positions.catalog import DEPTHS, POSITIONS, Position
from console.forms.catalog import Form
from console.forms.fields import PERSON, POINT, REASON, Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.resources import unit_options
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.elements import rights_to_organize
from incidents.operations.organization.chart.models import (
    STAGING,
    Appointment,
    Element,
    elements_of,
)
from incidents.operations.organization.chart.templates import TEMPLATES
from incidents.operations.resources.check_ins.queries import on_scene

CHANNEL_NAME = Field("channel_name", "Radio channel", is_narrow=True)
PLACE = [
    Field("location", "Location or boundaries", control="place", point=POINT),
    Field("minimum", "For staging: units to hold in reserve", is_extra=True),
]
HOLDER = [
    *PERSON,
    Field("capacity", "Serving as"),
    Field("relieve_holder", "Relieve the person now in this position"),
]
CHANNEL = [Field("name"), Field("purpose", is_narrow=True), Field("frequency", is_narrow=True)]
AIRSPACE = [
    Field("latitude", "Center", control="place", point=POINT),
    Field("radius_nautical_miles", "Radius, in nautical miles", is_narrow=True),
    Field("ceiling_feet", "Ceiling, in feet", is_narrow=True),
    Field("notice", "NOTAM number"),
]
# The most common elements are listed first. The rest follow in catalog order.
COMMON = ["division_supervisor", "group_supervisor", STAGING, "rehab_manager"]


def may_organize(rights: Rights, record: Appointment | Element) -> bool:
    return any(rights.may(right, record) for right in rights_to_organize(record.post))


def may_organize_anything(rights: Rights, incident: Incident) -> bool:
    return any(rights.may(right, incident) for right in (APPOINT, roles.DIRECT, roles.SUPPORT))


def _positions_available_to(viewer: Viewer, incident: Incident) -> list[Position]:
    held = {r for r in (APPOINT, roles.DIRECT, roles.SUPPORT) if viewer.may(r, incident.ref)}
    return [each for each in POSITIONS.values() if held.intersection(rights_to_organize(each))]


def positions(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    return [
        (each.code, each.title)
        for each in _positions_available_to(viewer, incident)
        if not each.repeats
    ]


def kinds_of_element(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    leading = [each for each in _positions_available_to(viewer, incident) if each.leads_an_element]
    leading.sort(key=lambda each: each.code not in COMMON)
    return [
        (each.code, each.element or each.level.replace("_", " ").capitalize()) for each in leading
    ]


def possible_parents(viewer: Viewer, record: Incident | Element) -> list[tuple[object, str]]:
    if isinstance(record, Incident):
        return [(each.id, each.name) for each in elements_of(record) if not each.is_team]
    above = (e for e in elements_of(record.incident) if DEPTHS[e.level] < DEPTHS[record.level])
    return [(each.id, each.name) for each in above]


def units_on_scene(viewer: Viewer, incident: Incident) -> list[tuple[object, str]]:
    return unit_options(on_scene(incident))


def with_channel(viewer: Viewer, element: Element) -> dict[str, Any]:
    return {"channel_name": element.channel.name if element.channel else ""}


Form(
    "appoint",
    "Appoint to {record}",
    calls="appointments",
    about=Incident,
    offered_to=may_organize_anything,
    intro="For a division, a group, a team or staging, appoint from its box on the chart.",
    fields=[Field("position", options=positions, required=True), *HOLDER],
    button="Appoint",
)
Form(
    "appoint-to-element",
    "Appoint to {record}",
    calls="appointments",
    about=Element,
    offered_to=may_organize,
    fields=HOLDER,
    fixed=lambda element: {"incident": element.incident_id},
    button="Appoint",
)
Form(
    "end-appointment",
    "Stand {record} down",
    calls="appointments/end",
    about=Appointment,
    offered_to=may_organize,
    intro="The position's duties and permissions pass immediately to the next position up.",
    fields=[REASON],
    button="Stand down",
    is_destructive=True,
)
Form(
    "tick-duty",
    "Checklist of {record}",
    calls="appointments/tick",
    about=Appointment,
    offered_to=lambda rights, post: (
        post.person_id == rights.viewer.account.person_id or rights.may(roles.CHANGE_COMMAND, post)
    ),
    button="Done",
    queued=True,
)
Form(
    "activate-element",
    "Add to the organization of {record}",
    calls="elements",
    about=Incident,
    offered_to=may_organize_anything,
    fields=[
        Field("position", "Type", options=kinds_of_element, is_narrow=True),
        Field("name", help="Such as B, 3, Roof or Salvage.", is_narrow=True),
        Field("leader", lookup="people", or_new="leader_name"),
        CHANNEL_NAME,
        *PLACE,
        Field("units", control="choices", options=units_on_scene),
        Field("parent", "Reports to", options=possible_parents, blank="Default", is_extra=True),
    ],
    initial=lambda viewer, incident: {"position": COMMON[0]},
    button="Add to the organization",
)
Form(
    "edit-element",
    "Edit {record}",
    calls="elements/edit",
    about=Element,
    offered_to=may_organize,
    fields=[
        Field("name"),
        Field("parent", "Reports to", options=possible_parents, blank="Command"),
        CHANNEL_NAME,
        *PLACE,
    ],
    initial=with_channel,
    replaces=["channel"],
    button="Save",
)
Form(
    "end-element",
    "Deactivate {record}",
    calls="elements/end",
    about=Element,
    offered_to=may_organize,
    intro="Its units, and anything that reports to it, move up one level in the organization.",
    fields=[REASON],
    button="Deactivate",
    is_destructive=True,
)
Form(
    "apply-template",
    "Organization template for {record}",
    calls="incidents/apply-template",
    about=Incident,
    offered_to=APPOINT,
    intro=(
        "The template adds any missing parts of the organization, with nobody appointed. "
        "Deactivate any that you do not need."
    ),
    fields=[Field("template")],
    initial=lambda viewer, incident: {
        "template": incident.kind if incident.kind in TEMPLATES else None
    },
    button="Use a template",
)
Form(
    "regroup",
    "Regroup as proposed",
    calls="incidents/regroup",
    about=Incident,
    offered_to=roles.DIRECT,
    button="Regroup",
)
Form(
    "add-channel",
    "Radio channel at {record}",
    calls="channels",
    about=Incident,
    offered_to=roles.SUPPORT,
    fields=CHANNEL,
    button="Add a channel",
)
Form(
    "edit-channel",
    "Edit {record}",
    calls="channels/edit",
    about=Channel,
    offered_to=roles.SUPPORT,
    fields=CHANNEL,
    button="Save",
)
Form(
    "restrict-flights",
    "Flight restriction at {record}",
    calls="flight-restrictions",
    about=Incident,
    offered_to=roles.SUPPORT,
    intro=(
        "This records the restriction so that overlaps can be seen. It does not file it with the "
        "FAA."
    ),
    fields=AIRSPACE,
    initial=lambda viewer, incident: {
        "latitude": incident.latitude,
        "longitude": incident.longitude,
    },
    button="Add a restriction",
)
Form(
    "edit-flight-restriction",
    "Edit: {record}",
    calls="flight-restrictions/edit",
    about=FlightRestriction,
    offered_to=roles.SUPPORT,
    fields=AIRSPACE,
    button="Save",
)
Form(
    "lift-flight-restriction",
    "Lifted: {record}",
    calls="flight-restrictions/end",
    about=FlightRestriction,
    offered_to=roles.SUPPORT,
    fields=[REASON],
    button="Lifted",
)
