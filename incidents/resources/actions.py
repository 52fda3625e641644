from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.actions import identify_resource
from agencies.inventory.models import Resource, ResourceKind
from agencies.people.models import Person
from core.access.actor import Actor, lacks
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents import roles
from incidents.liaison.actions import mark_present
from incidents.register.models import Incident
from incidents.register.rules import incident_closed
from incidents.resources import rules
from incidents.resources.models import CheckIn

CAPABILITY = ("kind", "type", "personnel")


@action
def check_in(
    *,
    actor: Actor,
    incident: Incident,
    resource: Resource | None = None,
    person: Person | None = None,
    agency: Agency | None = None,
    agency_name: str = "",
    name: str = "",
    **details: Any,
) -> CheckIn:
    """Check in a `resource`, a `person`, or a unit by its `name` and agency (by default the lead).

    Its agency is checked in with it. Any participant may check in their own agency's units.
    """
    actor.authorize(roles.CHECK_IN_OWN_UNITS, incident)
    incident_closed(incident)
    if resource and person:
        raise Invalid("Check in a resource or a person, not both.", field="person")
    if known := resource or person:
        agency = known.agency
    elif not agency_name:
        agency = agency or incident.agency
    agency = identify_agency(actor, agency, agency_name)
    if not actor.may(roles.CHECK_IN, incident) and not actor.may(VIEW, agency):
        raise lacks(roles.CHECK_IN)

    arriving: Resource | Person
    if person:
        arriving, usual = person, {"kind": ResourceKind.OVERHEAD, "personnel": 1}
    else:
        stated = {field: details[field] for field in CAPABILITY if field in details}
        arriving = resource = resource or identify_resource(actor, agency, name, **stated)
        usual = {field: getattr(resource, field) for field in CAPABILITY}
    rules.already_checked_in(actor, arriving)
    mark_present(actor, incident, agency)
    stay = CheckIn(
        incident=incident,
        agency=agency,
        resource=resource,
        person=person,
        name=arriving.name,
        checked_in_at=actor.now(),
        **usual | details,
    )
    return writing.save(actor, stay, "created", f"{stay} of {agency} checked in")


@action
def update_check_in(*, actor: Actor, check_in: CheckIn, **changes: Any) -> CheckIn:
    """Edit a check-in's details."""
    own_unit = actor.may(VIEW, check_in.agency)
    actor.authorize(roles.CHECK_IN_OWN_UNITS if own_unit else roles.CHECK_IN, check_in)
    return writing.amend(actor, check_in, changes)


@action
def release(*, actor: Actor, check_in: CheckIn, reason: str = "") -> CheckIn:
    """Release a resource from the incident, which completes any demobilization of it."""
    actor.authorize(VIEW, check_in)
    rules.release_not_authorised(actor, check_in)
    ensure_on_scene(check_in)
    check_in.status = CheckIn.Status.RELEASED
    check_in.released_at = actor.now(not_before=check_in.checked_in_at)
    summary = writing.with_reason(f"{check_in} released", reason)
    return writing.save(actor, check_in, "released", summary)


@action
def move(*, actor: Actor, check_in: CheckIn, incident: Incident, location: str = "") -> CheckIn:
    """Move a resource to another place or incident. The reply is its check-in there.

    Leaving an incident is a release, so it takes the rights of that incident's command.
    """
    if incident.id == check_in.incident_id:
        ensure_on_scene(check_in)
        return update_check_in(actor=actor, check_in=check_in, location=location)
    lock_scopes(check_in.scope, incident.ref)
    # Those who see the incident that it leaves may not be allowed to know of the other.
    release(actor=actor, check_in=check_in, reason="moved to another incident")
    return _check_in_again(actor, check_in, incident, location)


def ensure_on_scene(stay: CheckIn) -> None:
    if stay.released_at:
        raise Conflict(f"{stay} has been released.", code="already_released")


def _check_in_again(actor: Actor, stay: CheckIn, incident: Incident, location: str) -> CheckIn:
    carried = ("resource", "person", "leader", "contact", *CAPABILITY)
    details = {field: getattr(stay, field) for field in carried}
    return check_in(actor=actor, incident=incident, location=location, **details)
