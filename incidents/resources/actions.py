"""Ordering resources and checking them in."""

from collections.abc import Sequence
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.actions import identify_resource
from agencies.inventory.models import Resource, ResourceKind
from agencies.people.models import Person
from core.access.actor import Actor, lacks
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents import above, roles
from incidents.liaison.actions import mark_expected, mark_present
from incidents.organization.models import Element
from incidents.organization.rules import strike_team_mixed
from incidents.register.models import Incident
from incidents.register.rules import incident_closed
from incidents.resources import rules
from incidents.resources.crews import as_rider, crew_named, led_by, rostered_crew
from incidents.resources.models import CheckIn
from incidents.resources.placing import ensure_may_direct, place
from incidents.resources.queries import ensure_committed, ensure_here, stay_of
from incidents.resources.releasing import ALL_AGREE, release

CAPABILITY = ("kind", "type", "personnel")
Status = CheckIn.Status


@action
def check_in(
    *, actor: Actor, incident: Incident, element: Element | None = None, **details: Any
) -> CheckIn:
    """Check in a `resource`, a `person`, or a unit by its `name` and agency (by default the lead).

    Its agency is checked in with it. Any participant may check in their own agency's units.
    """
    actor.authorize(roles.CHECK_IN_OWN_UNITS, incident)
    stay = _identify(actor, incident, **details)
    if not actor.may(roles.CHECK_IN, incident) and not actor.belongs_to(stay.agency):
        raise lacks(roles.CHECK_IN)
    actor = actor.no_earlier_than(stay.ordered_at)
    _arrive(actor, stay)
    if element:
        lock(element)
        ensure_here(element, incident, field="element")
        # Anyone may report to a facility. Being put to work is a supervisor's decision.
        if element.level != "facility":
            ensure_may_direct(actor, stay, element)
        place(actor, stay, element)
    return stay


@action
def order_resource(*, actor: Actor, incident: Incident, **details: Any) -> CheckIn:
    """Record that a resource has been ordered. Checking it in later continues the same record."""
    actor.authorize(roles.CHECK_IN, incident)
    above.ask_leave(actor, above.Act.ORDER_DIRECTLY, incident)
    stay = _identify(actor, incident, **details)
    if stay.ordered_at:
        raise Conflict(f"{stay} has been ordered.", code="already_exists", field="name")
    mark_expected(actor, incident, stay.agency)
    stay.status, stay.ordered_at = Status.ORDERED, actor.now()
    stay.status_since = stay.ordered_at
    return writing.save(actor, stay, "ordered", f"{stay} of {stay.agency} ordered")


@action
def arrive(*, actor: Actor, check_in: CheckIn) -> CheckIn:
    """Check in a resource that was ordered."""
    actor.authorize(_right_over(actor, check_in), check_in)
    ensure_committed(check_in)
    return check_in if check_in.checked_in_at else _arrive(actor, check_in)


@action
def update_check_in(*, actor: Actor, check_in: CheckIn, **changes: Any) -> CheckIn:
    """Edit a check-in's details. `crew` is everyone's name, the leader's first."""
    actor.authorize(_right_over(actor, check_in), check_in)
    if changes.keys() & {"crew", "leader"}:
        changes |= _crew_of(check_in, changes.get("crew"), changes.get("leader", ""))
    writing.amend(actor, check_in, changes)
    if "crew" in changes and not check_in.released_at:
        rules.ensure_riders_are_free(actor, check_in)
    if changes.keys() & {"kind", "type"}:
        strike_team_mixed(check_in.element, [])
    return check_in


@action
def move(*, actor: Actor, check_in: CheckIn, incident: Incident, location: str = "") -> CheckIn:
    """Move or divert a resource to another place or incident. The reply is its check-in there.

    Leaving an incident is a release, so it takes the rights of that incident's command.
    """
    if incident.id == check_in.incident_id:
        ensure_committed(check_in)
        return update_check_in(actor=actor, check_in=check_in, location=location)
    lock_scopes(check_in.scope, incident.ref)
    # Those who see the incident that it leaves may not be allowed to know of the other.
    release(actor=actor, check_in=check_in, reason="moved to another incident", **ALL_AGREE)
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
    **details: Any,
) -> CheckIn:
    """The stay that these details describe: one that was ordered here, or else a new one."""
    incident_closed(incident)
    if resource and person:
        raise Invalid("Check in a resource or a person, not both.", field="person")
    if known := resource or person:
        agency = known.agency
    elif not agency_name:
        agency = agency or (Agency.with_id(incident.agency_id) if incident.agency_id else None)
    agency = identify_agency(actor, agency, agency_name)
    stay = CheckIn(incident=incident, agency=agency, person=person)
    if person:
        stay.kind, stay.personnel, stay.crew = ResourceKind.OVERHEAD, 1, [as_rider(person)]
    else:
        stated = {field: details[field] for field in CAPABILITY if field in details}
        stay.resource = resource = resource or identify_resource(actor, agency, name, **stated)
        stay.crew, stay.works_until = rostered_crew(resource, incident), resource.works_until
        details = {field: getattr(resource, field) for field in CAPABILITY} | details
        if len(stay.crew) > 1 and "personnel" not in stated:
            details["personnel"] = len(stay.crew)
    arriving = person or resource
    stay.name = str(arriving)
    ordered = stay_of(resource, person)
    if ordered and ordered.incident_id == incident.id and not ordered.checked_in_at:
        stay = ordered
        details.pop("id", None)
    else:
        rules.already_checked_in(actor, arriving)
    for field, value in (details | _crew_of(stay, crew, details.get("leader", ""))).items():
        setattr(stay, field, value)
    rules.ensure_riders_are_free(actor, stay)
    return stay


def _crew_of(stay: CheckIn, names: Sequence[str] | None, leader: str) -> dict[str, Any]:
    crew = stay.crew if names is None else crew_named(stay.agency, names)
    crew = led_by(stay.agency, leader, crew)
    counted = {"personnel": len(crew)} if names and len(crew) > 1 else {}
    return {"crew": crew, "leader": crew[0]["name"] if crew and stay.resource else "", **counted}


def _arrive(actor: Actor, stay: CheckIn) -> CheckIn:
    actor = actor.no_earlier_than(stay.ordered_at)
    mark_present(actor, stay.incident, stay.agency)
    stay.status, stay.checked_in_at = Status.AVAILABLE, actor.now()
    stay.status_since = stay.working_since = stay.checked_in_at
    verb = "arrived" if stay.ordered_at else "created"
    return writing.save(actor, stay, verb, f"{stay} of {stay.agency} checked in")


def _right_over(actor: Actor, stay: CheckIn) -> str:
    return roles.CHECK_IN_OWN_UNITS if actor.belongs_to(stay.agency) else roles.CHECK_IN


def _check_in_again(actor: Actor, stay: CheckIn, incident: Incident, location: str) -> CheckIn:
    carried = ("resource", "person", "contact", *CAPABILITY)
    details = {field: getattr(stay, field) for field in carried}
    crew = [each["name"] for each in stay.crew] if stay.resource else None
    details["works_until"] = stay.last_work_at
    send = check_in if stay.checked_in_at else order_resource
    return send(actor=actor, incident=incident, location=location, crew=crew, **details)
