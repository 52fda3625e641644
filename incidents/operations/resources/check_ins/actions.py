"""Ordering resources and checking them in."""

from collections.abc import Sequence
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.actions import identify_resource, note_real_use
from agencies.inventory.models import Resource, ResourceKind
from agencies.people.models import Person
from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident, require_open
from incidents.operations.board.board import Board
from incidents.operations.liaison.participation.actions import mark_expected, mark_present
from incidents.operations.organization.chart.models import Element
from incidents.operations.organization.chart.rules.refusals import require_valid_strike_team
from incidents.operations.resources.check_ins import rules
from incidents.operations.resources.check_ins.assignments import ensure_may_direct, place_unit
from incidents.operations.resources.check_ins.continuity import carry_over, continue_assignment
from incidents.operations.resources.check_ins.crews import (
    as_crew_entry,
    crew_from_names,
    rostered_crew,
    with_leader_first,
)
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import current_check_in, ensure_committed
from incidents.operations.resources.check_ins.releasing import release
from incidents.operations.safety.accountability.guards import ensure_crew_accounted_for

CAPABILITY = ("kind", "type", "personnel")
Status = CheckIn.Status


@action
def check_in(
    *, actor: Actor, incident: Incident, element: Element | None = None, **details: Any
) -> CheckIn:
    """Check in a `resource`, a `person`, or a unit by its `name` and agency.

    The agency defaults to the lead agency, and is checked in along with the unit. Any participant
    can check in their own agency's units.
    """
    actor.authorize(roles.CHECK_IN_OWN_UNITS, incident)
    unit = _identify(actor, incident, **details)
    if not actor.may(roles.CHECK_IN, incident) and not actor.belongs_to(unit.agency):
        raise missing_right_error(roles.CHECK_IN)
    actor = actor.no_earlier_than(unit.ordered_at)
    _arrive(actor, unit)
    if element:
        lock(element)
        ensure_same_incident(element, incident, field="element")
        # Any unit can report to a facility, but only a supervisor can assign it to work.
        if element.level != "facility":
            ensure_may_direct(actor, unit, element)
        place_unit(actor, unit, element)
    return unit


@action
def order_resource(*, actor: Actor, incident: Incident, **details: Any) -> CheckIn:
    """Record that a resource has been ordered. Its later check-in updates the same record."""
    actor.authorize(roles.CHECK_IN, incident)
    unit = _identify(actor, incident, **details)
    oversight.require_approval(actor, oversight.OverseenAction.ORDER_DIRECTLY, incident, unit)
    if unit.ordered_at:
        raise Conflict(f"{unit} has already been ordered.", code="already_exists", field="name")
    mark_expected(actor, incident, unit.agency)
    unit.status, unit.ordered_at = Status.ORDERED, actor.now()
    unit.status_since = unit.ordered_at
    return writing.save(actor, unit, "ordered", f"{unit} of {unit.agency} ordered")


@action
def arrive(*, actor: Actor, check_in: CheckIn) -> CheckIn:
    """Check in a resource that was ordered."""
    actor.authorize(_right_to_edit(actor, check_in), check_in)
    ensure_committed(check_in)
    return check_in if check_in.checked_in_at else _arrive(actor, check_in)


@action
def update_check_in(*, actor: Actor, check_in: CheckIn, **changes: Any) -> CheckIn:
    """Edit a check-in's details. `crew` lists everyone's name, starting with the leader."""
    actor.authorize(_right_to_edit(actor, check_in), check_in)
    if changes.keys() & {"crew", "leader"}:
        changes |= _crew_of(check_in, changes.get("crew"), changes.get("leader", ""))
        if len(changes["crew"]) < len(check_in.crew):
            ensure_crew_accounted_for(Board(check_in.incident), check_in)
    writing.amend(actor, check_in, changes)
    if "crew" in changes and not check_in.released_at:
        rules.ensure_crew_is_available(actor, check_in)
    if "kind" in changes and check_in.ordered_at and not check_in.released_at:
        act = oversight.OverseenAction.CHANGE_ORDER
        oversight.require_approval(actor, act, check_in.incident, check_in)
    if changes.keys() & {"kind", "type"}:
        require_valid_strike_team(check_in.element, [])
    return check_in


@action
def move(
    *, actor: Actor, check_in: CheckIn, incident: Incident, location: str = "", **agreements: bool
) -> CheckIn:
    """Move or divert a resource to another location or incident. Returns its check-in there.

    Leaving an incident is a release, so it needs the same permission and agreements. The unit
    takes its crew, work days and rest with it.
    """
    if incident.id == check_in.incident_id:
        ensure_committed(check_in)
        return update_check_in(actor=actor, check_in=check_in, location=location)
    lock_scopes(check_in.scope, incident.ref)
    # The reason does not name the destination, because people who can see this incident may not be
    # allowed to see that one.
    release(actor=actor, check_in=check_in, reason="moved to another incident", **agreements)
    return _check_in_again(actor, check_in, incident, location)


def _identify(
    actor: Actor,
    incident: Incident,
    *,
    resource: Resource | None = None,
    person: Person | None = None,
    agency: Agency | None = None,
    agency_name: str = "",
    name: str = "",
    crew: Sequence[str] | None = None,
    continues: CheckIn | None = None,
    **details: Any,
) -> CheckIn:
    """Return the matching check-in if the resource was ordered here, or else a new check-in.

    `continues` is the check-in that a reassignment has just ended. Without it, one is looked for.
    """
    require_open(incident)
    if resource and person:
        raise Invalid("Check in a resource or a person, not both.", field="person")
    if known := resource or person:
        agency = known.agency
    elif not agency_name:
        agency = agency or (Agency.with_id(incident.agency_id) if incident.agency_id else None)
    agency = identify_agency(actor, agency, agency_name)
    unit = CheckIn(incident=incident, agency=agency, person=person)
    if person:
        unit.kind, unit.personnel, unit.crew = ResourceKind.OVERHEAD, 1, [as_crew_entry(person)]
    else:
        stated = {field: details[field] for field in CAPABILITY if field in details}
        unit.resource = resource = resource or identify_resource(
            actor, agency, name, in_exercise=incident.is_exercise, **stated
        )
        if not incident.is_exercise:
            note_real_use(actor, resource)
        unit.crew, unit.works_until = rostered_crew(resource, incident), resource.works_until
        unit.kind, unit.type = resource.kind, resource.type
        unit.personnel = len(unit.crew) if len(unit.crew) > 1 else resource.personnel
    arriving = person or resource
    unit.name, leader = str(arriving), details.get("leader", "")
    ordered = current_check_in(resource, person, incident)
    if ordered and ordered.incident_id == incident.id and not ordered.checked_in_at:
        unit = ordered
        details.pop("id", None)
    else:
        rules.require_not_checked_in(actor, arriving, incident=incident)
        if continues:
            carry_over(unit, continues)
        else:
            named = _crew_of(unit, crew, leader)["crew"] if crew or leader else None
            continue_assignment(unit, named, actor.now())
    for field, value in (details | _crew_of(unit, crew, leader)).items():
        setattr(unit, field, value)
    rules.ensure_crew_is_available(actor, unit)
    return unit


def _crew_of(unit: CheckIn, names: Sequence[str] | None, leader: str) -> dict[str, Any]:
    crew = unit.crew if names is None else crew_from_names(unit.agency, names)
    crew = with_leader_first(unit.agency, leader, crew)
    counted = {"personnel": len(crew)} if names and len(crew) > 1 else {}
    return {"crew": crew, "leader": crew[0]["name"] if crew and unit.resource else "", **counted}


def _arrive(actor: Actor, unit: CheckIn) -> CheckIn:
    actor = actor.no_earlier_than(unit.ordered_at)
    mark_present(actor, unit.incident, unit.agency)
    unit.status, unit.checked_in_at = Status.AVAILABLE, actor.now()
    unit.status_since = unit.checked_in_at
    unit.working_since = unit.working_since or unit.checked_in_at
    verb = "arrived" if unit.ordered_at else "created"
    return writing.save(actor, unit, verb, f"{unit} of {unit.agency} checked in")


def _right_to_edit(actor: Actor, unit: CheckIn) -> str:
    return roles.CHECK_IN_OWN_UNITS if actor.belongs_to(unit.agency) else roles.CHECK_IN


def _check_in_again(actor: Actor, unit: CheckIn, incident: Incident, location: str) -> CheckIn:
    who: dict[str, Any] = {"resource": unit.resource, "person": unit.person, "continues": unit}
    if unit.checked_in_at:
        return check_in(actor=actor, incident=incident, location=location, **who)
    return order_resource(actor=actor, incident=incident, location=location, **who)
