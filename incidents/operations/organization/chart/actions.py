from collections.abc import Sequence
from typing import Any

from agencies.directory.models import Agency
from agencies.people.actions import identify_person
from agencies.people.models import Person
from agencies.places.pinning import pin_for
from agencies.positions.catalog import COMMANDER, POSITIONS, Level
from core.access.actor import Actor
from core.geometry import read_line_or_area
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.operations.board.board import Board
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.organization.channels.actions import identify_channel
from incidents.operations.organization.chart.elements import (
    add_element,
    element_for,
    ensure_name_is_free,
    move_element,
    right_to_organize,
)
from incidents.operations.organization.chart.models import Appointment, Element, holder_of, staff_of
from incidents.operations.organization.chart.rules.refusals import (
    require_deputy_allowed,
    require_one_pio,
    require_vacant_position,
    require_valid_strike_team,
)
from incidents.operations.resources.check_ins.actions import check_in
from incidents.operations.resources.check_ins.assignments import place_members, place_unit
from incidents.operations.resources.check_ins.crews import officer_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import committed, ensure_on_scene
from incidents.operations.resources.check_ins.rules import require_tactical_authority
from incidents.operations.safety.accountability.guards import ensure_person_accounted_for
from incidents.operations.safety.accountability.models import RollCall
from incidents.operations.safety.accountability.roll_calls import begin_roll_call


@action
def appoint(
    *,
    actor: Actor,
    incident: Incident,
    position: str = "",
    element: Element | None = None,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    relieve_holder: bool = False,
    **details: Any,
) -> Appointment:
    """Appoint someone to a position, or to lead an element.

    They get the position's permissions immediately.
    """
    if not (position := position or (element.position if element else "")):
        raise Invalid("Choose the position.", code="required", field="position")
    actor.authorize(right_to_organize(actor, incident, POSITIONS[position]), incident)
    require_open(incident)
    person = identify_person(actor, person, name, agency or incident.agency)
    return fill_position(actor, incident, position, element, person, relieve_holder, **details)


@action
def end_appointment(*, actor: Actor, appointment: Appointment, reason: str = "") -> Appointment:
    """End an appointment. Its duties and permissions pass to the next filled position above it."""
    actor.authorize(right_to_organize(actor, appointment.incident, appointment.post), appointment)
    ensure_person_accounted_for(Board(appointment.incident), appointment.person)
    return stand_down(actor, appointment, reason)


@action
def check_off_duty(
    *, actor: Actor, appointment: Appointment, duty: int, done: bool = True
) -> Appointment:
    """Check or uncheck an item on the position's checklist, by its zero-based index."""
    is_own = appointment.person_id == actor.person_id
    actor.authorize(VIEW if is_own else roles.CHANGE_COMMAND, appointment)
    writing.ensure_current(appointment)
    duties = appointment.post.duties
    if duty >= len(duties):
        raise Invalid(f"This checklist has {len(duties)} items.", field="duty")
    if done == (duty in appointment.duties_done):
        return appointment
    appointment.duties_done = sorted(set(appointment.duties_done) ^ {duty})
    summary = f"{appointment.full_title}, {'done' if done else 'not done'}: {duties[duty]}"
    return writing.save(actor, appointment, "ticked", summary)


@action
def activate_element(
    *,
    actor: Actor,
    incident: Incident,
    position: str,
    channel_name: str = "",
    leader: Person | None = None,
    leader_name: str = "",
    units: Sequence[CheckIn] = (),
    **details: Any,
) -> Element:
    """Set up a part of the organization, optionally with its leader and units.

    If no leader is named for a team, the officer of its first unit leads it.
    """
    require_tactical_authority(actor, incident)
    actor.authorize(right_to_organize(actor, incident, POSITIONS[position]), incident)
    require_open(incident)
    lock(*units, *filter(None, [details.get("parent")]))
    for unit in units:
        ensure_same_incident(unit, incident, field="units")
        ensure_on_scene(unit)
    channel = identify_channel(actor, incident, channel_name)
    details |= pin_for(details) | _read_geometry(details)
    element = add_element(actor, incident, position, channel=channel, **details)
    return _assign_leader_and_units(actor, element, units, leader, leader_name)


@action
def check_in_team(
    *,
    actor: Actor,
    incident: Incident,
    unit_names: Sequence[str],
    position: str,
    name: str = "",
    channel_name: str = "",
    leader_name: str = "",
    **capability: Any,
) -> Element:
    """Check in a whole strike team or task force, by its units' call signs."""
    actor.authorize(roles.CHECK_IN, incident)
    units = [check_in(actor=actor, incident=incident, name=n, **capability) for n in unit_names]
    channel = identify_channel(actor, incident, channel_name)
    team = add_element(actor, incident, position, name, channel=channel, parent=None)
    return _assign_leader_and_units(actor, team, units, None, leader_name)


@action
def update_element(
    *, actor: Actor, element: Element, channel_name: str | None = None, **changes: Any
) -> Element:
    """Edit an element, or change which element it reports to. A team's units move with it."""
    incident = element.incident
    actor.authorize(right_to_organize(actor, incident, element.post), element)
    writing.ensure_current(element)
    ensure_name_is_free(element, changes.get("name", element.name))
    if (parent := changes.pop("parent", element.parent)) != element.parent:
        lock(*filter(None, [parent]))
        move_element(actor, element, parent)
        place_members(actor, element)
    if channel_name is not None:
        _change_channel(actor, element, channel_name)
    changes |= pin_for(changes, element) | _read_geometry(changes)
    return writing.amend(actor, element, changes)


def _read_geometry(values: dict[str, Any]) -> dict[str, Any]:
    if values.get("geometry") is None:
        return {}
    # The whole organization is read on every write, so its shapes must stay small.
    return {"geometry": read_line_or_area(values["geometry"], field="geometry", max_vertices=2000)}


@action
def end_element(*, actor: Actor, element: Element, reason: str = "") -> Element:
    """Close an element. Its units and the elements under it move to its parent."""
    actor.authorize(right_to_organize(actor, element.incident, element.post), element)
    writing.ensure_current(element)
    if ComplexIncident.objects.current().filter(element=element).exists():
        raise Conflict(
            f"{element} represents an incident in this complex.",
            code="commanded_by_complex",
            next_step="Split the incident out of the complex.",
        )
    for appointment in element.appointments.current():
        ensure_person_accounted_for(Board(element.incident), appointment.person)
    return close_element(actor, element, reason)


def close_element(actor: Actor, element: Element, reason: str) -> Element:
    for child in element.children.current():
        move_element(actor, child, element.parent)
    for unit in committed(element.incident).filter(element=element):
        # Units that were only waiting here must not become assigned to the parent element.
        unit.element = element.parent if unit.status == CheckIn.Status.ASSIGNED else None
        writing.save(actor, unit, "moved", f"{unit} left {element}")
    for appointment in element.appointments.current():
        stand_down(actor, appointment, f"{element} closed")
    return writing.end(actor, element, f"{element} closed", reason=reason)


def fill_position(
    actor: Actor,
    incident: Incident,
    position: str,
    element: Element | None,
    person: Person,
    relieve_holder: bool = False,
    **details: Any,
) -> Appointment:
    """Appoint a person. The calling action must already have checked the actor's permissions."""
    if element:
        lock(element)
        ensure_same_incident(element, incident, field="element")
        writing.ensure_current(element)
        if element.position != position:
            raise Invalid(f"{element} is led by a {element.post.title.lower()}.", field="position")
    elif POSITIONS[position].leads_an_element:
        element = element_for(actor, incident, position)
    appointment = Appointment.of(
        person, incident=incident, position=position, element=element, **details
    )
    if position == COMMANDER and appointment.capacity not in {"deputy", "trainee"}:
        raise Invalid(
            "An incident commander cannot be appointed.",
            field="position",
            next_step="Transfer command, or appoint a deputy.",
        )
    require_deputy_allowed(appointment)
    if held := staff_of(incident).filter(position=position, element=element, person=person).first():
        if held.capacity == appointment.capacity and not held.is_interim:
            raise Conflict(
                f"{person} already holds that position.", code="already_exists", field="person"
            )
        stand_down(actor, held, "moved within the position")
    holder = holder_of(incident, position, element) if appointment.is_holder else None
    if holder and (relieve_holder or holder.is_interim):
        stand_down(actor, holder, f"relieved by {person}")
    require_one_pio(appointment)
    require_vacant_position(appointment)
    return writing.start(actor, appointment, f"{person} appointed: {appointment.full_title}")


def stand_down(actor: Actor, appointment: Appointment, reason: str) -> Appointment:
    summary = f"{appointment} stood down as {appointment.full_title}"
    return writing.end(actor, appointment, summary, reason=reason)


def reinstate(actor: Actor, post: Appointment) -> None:
    """Undo the end of an appointment, unless its position has since been filled or closed."""
    staff = staff_of(post.incident).filter(position=post.position, element=post.element)
    is_taken = post.is_holder and holder_of(post.incident, post.position, post.element)
    is_gone = post.element and post.element.ended_at
    if not (is_taken or is_gone or staff.filter(person=post.person).exists()):
        post.ended_at = None
        writing.save(actor, post, "amended", f"{post} is still {post.full_title}")


def _assign_leader_and_units(
    actor: Actor,
    element: Element,
    units: Sequence[CheckIn],
    leader: Person | None,
    leader_name: str,
) -> Element:
    incident = element.incident
    if leader_name:
        agency = units[0].agency if units else incident.agency
        leader = identify_person(actor, leader, leader_name, agency)
    elif units and element.is_team:
        leader = leader or officer_of(actor, units[0])
    require_valid_strike_team(element, units, has_leader=leader is not None)
    if leader:
        fill_position(actor, incident, element.position, element, leader)
    for unit in units:
        place_unit(actor, unit, element)
    return element


def _change_channel(actor: Actor, element: Element, name: str) -> None:
    incident, former = element.incident, element.channel
    element.channel = identify_channel(actor, incident, name)
    if element.channel == former:
        return
    require_valid_strike_team(element, [])
    summary = f"{element} is on {element.channel or 'no channel of its own'}"
    writing.save(actor, element, "channel_changed", summary)
    if former and element.level == Level.BRANCH and incident.procedure.roll_call_on_channel_change:
        begin_roll_call(actor, incident, RollCall.Cause.CHANNEL_CHANGE)
