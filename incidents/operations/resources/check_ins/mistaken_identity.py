"""Correcting which unit or person a check-in was for."""

from copy import copy
from dataclasses import replace

from agencies.directory.actions import identify_agency
from agencies.inventory.actions import (
    call_sign_of,
    identify_resource,
    like_call_sign,
    note_real_use,
)
from agencies.inventory.models import Resource, ResourceKind
from agencies.people.actions import identify_person
from core.access.actor import Actor
from core.corrections.amendable import Amendment
from core.corrections.amending import after_amending, require_any
from core.corrections.dependents import users_of
from core.corrections.striking import Strike, was_made_by
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.models import Event
from core.problems import Invalid
from incidents.base import oversight, roles
from incidents.operations.liaison.participation.actions import mark_expected, mark_present
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.striking import strike_agency_brought_by
from incidents.operations.organization.chart.rules.refusals import require_valid_strike_team
from incidents.operations.resources.check_ins.actions import CAPABILITY
from incidents.operations.resources.check_ins.continuity import continue_assignment
from incidents.operations.resources.check_ins.crews import (
    as_crew_entry,
    crew_from_names,
    rostered_crew,
)
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.guards import ensure_accounted_for


def correct_identity(amendment: Amendment[CheckIn]) -> None:
    unit, before, actor = amendment.record, amendment.before, amendment.actor
    _identify(amendment)
    if amendment.changes("resource", "person", "name"):
        is_own = actor.belongs_to(before.agency) and actor.belongs_to(unit.agency)
        require_any(
            amendment, roles.CHECK_IN_OWN_UNITS if is_own else roles.CHECK_IN, roles.CORRECT
        )
    if not amendment.changes("resource", "person"):
        return
    _carry_details(amendment)
    _carry_clocks(amendment)
    if not before.released_at:
        _require_may_be_replaced(amendment)
    _involve_agency(actor, unit)


@after_amending(CheckIn)
def strike_what_the_mistake_made(amendment: Amendment[CheckIn]) -> None:
    """An alarm must not choose a unit that does not exist, nor the wrong agency keep its access."""
    before, strike = amendment.before, Strike(amendment.actor, amendment.reason)
    if amendment.changes("resource"):
        strike_made_up_unit(strike, before)
    if amendment.changes("agency"):
        strike_agency_brought_by(strike, before)


@after_amending(CheckIn)
def correct_made_up_unit(amendment: Amendment[CheckIn]) -> None:
    """The inventory copied the wrong kind or size from the check-in that first named the unit."""
    unit, before = amendment.record, amendment.before
    if unit.resource and amendment.changes(*CAPABILITY) and is_made_up_by(unit):
        lock(unit.resource)
        copied = [n for n in CAPABILITY if getattr(unit.resource, n) == getattr(before, n)]
        writing.amend(amendment.actor, unit.resource, {n: getattr(unit, n) for n in copied})


def strike_made_up_unit(strike: Strike, mistake: CheckIn) -> None:
    """A unit that its agency has since edited or offered elsewhere is real, and stays."""
    resource = mistake.resource
    if not (resource and is_made_up_by(mistake)):
        return
    lock(resource)
    with_check_in = Event.objects.filter(subject_id=mistake.id).values("recorded_at")
    edits = Event.objects.filter(subject_id=resource.id).exclude(recorded_at__in=with_check_in)
    if not (edits.exists() or users_of(resource)):
        strike.remove(resource)


def is_made_up_by(unit: CheckIn) -> bool:
    """Return whether the unit is in the inventory only because this check-in named it."""
    resource = unit.resource
    others = CheckIn.objects.filter(resource=resource).exclude(pk=unit.pk)
    return bool(
        resource and was_made_by(resource, unit) and not (others.exists() or resource.crew.exists())
    )


def _identify(amendment: Amendment[CheckIn]) -> None:
    unit, before, actor, given = (
        amendment.record,
        amendment.before,
        amendment.actor,
        amendment.given,
    )
    resource = unit.resource if amendment.changes("resource") else None
    person = unit.person if amendment.changes("person") else None
    if resource and person:
        raise Invalid("Check in a resource or a person, not both.", field="person")
    if not (resource or person):
        if agency_name := given.get("agency_name"):
            unit.agency = identify_agency(actor, given.get("agency"), agency_name)
        if not amendment.changes("agency", "name"):
            resource, person = before.resource, before.person
        elif before.person:
            person = identify_person(actor, None, unit.name, unit.agency)
        else:
            resource = _resource_named(amendment)
    known = resource or person
    assert known
    is_respelled = resource and resource == before.resource
    unit.name = unit.name if is_respelled else known.name
    unit.resource, unit.person, unit.agency = resource, person, known.agency


def _resource_named(amendment: Amendment[CheckIn]) -> Resource:
    unit, before, actor = amendment.record, amendment.before, amendment.actor
    made_up = before.resource if is_made_up_by(before) else None
    lock_scopes(unit.agency.ref)
    others = unit.agency.resources.exclude(pk__in=[made_up.pk] if made_up else [])
    is_unknown = not others.filter(like_call_sign(unit.name)).exists()
    if made_up and is_unknown and not amendment.changes("agency"):
        # The typing error went into the inventory too.
        made_up.call_sign = call_sign_of(unit.name)
        return writing.amend(actor, made_up, {"name": unit.name})
    stated = {name: getattr(unit, name) for name in CAPABILITY}
    in_exercise = unit.incident.is_exercise
    return identify_resource(actor, unit.agency, unit.name, in_exercise=in_exercise, **stated)


def _carry_details(amendment: Amendment[CheckIn]) -> None:
    """Replace what was copied from the wrong unit, and keep what was typed."""
    unit, given, wrong = amendment.record, amendment.given, amendment.before.resource
    if unit.person:
        unit.kind, unit.type, unit.personnel = ResourceKind.OVERHEAD, None, 1
        unit.crew, unit.leader = [as_crew_entry(unit.person)], ""
        return
    assert unit.resource
    if not unit.incident.is_exercise:
        note_real_use(amendment.actor, unit.resource)
    roster = rostered_crew(wrong, unit.incident) if wrong else unit.crew
    for name in set(CAPABILITY) - given.keys():
        is_copy = not wrong or getattr(unit, name) == getattr(wrong, name)
        if is_copy and getattr(unit.resource, name):
            setattr(unit, name, getattr(unit.resource, name))
    if unit.crew == roster:
        unit.crew = rostered_crew(unit.resource, unit.incident)
        if "personnel" not in given and len(unit.crew) > 1:
            unit.personnel = len(unit.crew)
        elif "personnel" not in given and len(roster) > 1:
            unit.personnel = unit.resource.personnel
    else:
        unit.crew = crew_from_names(unit.agency, [each["name"] for each in unit.crew])
    unit.leader = unit.crew[0]["name"] if unit.crew else ""


def _carry_clocks(amendment: Amendment[CheckIn]) -> None:
    """Days and rest follow the people, so those of the wrong unit give way to the right one's."""
    wrong, right = _clocks_on_arrival(amendment.before), _clocks_on_arrival(amendment.record)
    for name in ("works_until", "working_since", "rested_at"):
        if getattr(amendment.record, name) == getattr(wrong, name) and name not in amendment.given:
            setattr(amendment.record, name, getattr(right, name))


def _clocks_on_arrival(unit: CheckIn) -> CheckIn:
    fresh = copy(unit)
    fresh.works_until = unit.resource.works_until if unit.resource else None
    fresh.working_since = fresh.rested_at = None
    continue_assignment(fresh, unit.crew, unit.ordered_at or unit.checked_in_at or unit.created_at)
    fresh.working_since = fresh.working_since or unit.checked_in_at
    return fresh


def _require_may_be_replaced(amendment: Amendment[CheckIn]) -> None:
    """The wrong unit leaves the incident, so the guards of a release apply to it."""
    unit, before, actor = amendment.record, amendment.before, amendment.actor
    if not before.is_on_scene:
        oversight.require_approval(
            actor, oversight.OverseenAction.ORDER_DIRECTLY, unit.incident, unit
        )
        return
    require_valid_strike_team(unit.element, [unit])
    if {each["name"] for each in before.crew} - {each["name"] for each in unit.crew}:
        ensure_accounted_for(before)
    if before.resource and not is_made_up_by(before):
        oversight.require_approval(
            actor, oversight.OverseenAction.RELEASE_RESOURCES, unit.incident, before
        )


def _involve_agency(actor: Actor, unit: CheckIn) -> None:
    known = Participation.objects.filter(incident=unit.incident, agency=unit.agency)
    if unit.released_at and known.exists():
        return
    mark = mark_present if unit.checked_in_at else mark_expected
    mark(replace(actor, occurred_at=unit.checked_in_at), unit.incident, unit.agency)
