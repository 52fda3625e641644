import re
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from agencies.directory.models import Agency
from agencies.inventory.models import CrewMember, Resource
from agencies.people.access import DISPATCH
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor
from core.corrections.renaming import spread_name
from core.folding import fold_text
from core.geometry import check_point
from core.journal import writing
from core.journal.locks import lock, lock_scopes
from core.journal.work import action
from core.prepared import first
from core.problems import Conflict, Invalid


@action
def add_resource(*, actor: Actor, agency: Agency, name: str, **details: Any) -> Resource:
    """Add a unit to an agency's inventory."""
    actor.authorize(DISPATCH, agency)
    resource = Resource(agency=agency, name=name, **details)
    _ensure_name_is_free(name, resource)
    check_point(resource.latitude, resource.longitude)
    return _add(actor, resource)


@action
def update_resource(*, actor: Actor, resource: Resource, **changes: Any) -> Resource:
    """Edit a unit."""
    actor.authorize(DISPATCH, resource)
    if "name" in changes:
        _ensure_name_is_free(changes["name"], resource)
        resource.call_sign = call_sign_of(changes["name"])
    was_named = resource.name
    writing.amend(actor, resource, changes)
    spread_name(resource, was_named)
    check_point(resource.latitude, resource.longitude)
    return resource


@action
def join_crew(
    *,
    actor: Actor,
    resource: Resource,
    person: Person | None = None,
    name: str = "",
    **details: Any,
) -> CrewMember:
    """Add a person from the agency's roster to a unit's crew, and remove them from any other."""
    actor.authorize(DISPATCH, resource)
    person = identify_person(actor, person, name, resource.agency)
    if person.agency_id != resource.agency_id:
        raise Invalid(f"That person is not on the roster of {resource.agency}.", field="person")
    for earlier in CrewMember.objects.current().filter(person=person):
        leave_crew(actor=actor, crew_member=earlier)
    member = CrewMember.of(person, resource=resource, **details)
    return writing.start(actor, member, f"{person} joined the crew of {resource}")


@action
def leave_crew(*, actor: Actor, crew_member: CrewMember, reason: str = "") -> CrewMember:
    """Remove someone from a crew."""
    actor.authorize(DISPATCH, crew_member)
    summary = f"{crew_member} left the crew of {crew_member.resource}"
    return writing.end(actor, crew_member, summary, reason=reason)


def identify_resource(
    actor: Actor, agency: Agency, name: str, *, in_exercise: bool = False, **capability: Any
) -> Resource:
    """Return the agency's unit with this name. An unknown unit is added to the inventory.

    Call this only from an action that has already checked the actor's rights.
    """
    if not name:
        raise Invalid("Enter the unit's call sign.", code="required", field="name")
    lock_scopes(agency.ref)
    known = _unit_named(agency.id, name)
    if known:
        return known
    return _add(
        actor, Resource(agency=agency, name=name, is_exercise_only=in_exercise, **capability)
    )


def note_real_use(actor: Actor, resource: Resource) -> None:
    """A unit that a real incident has is real, even if an exercise was the first to name it."""
    if resource.is_exercise_only:
        lock(resource)
        writing.amend(actor, resource, {"is_exercise_only": False})


def call_sign_of(name: str) -> str:
    # Groups of digits are kept separate, so that Engine 1-12 does not match Engine 11-2.
    return " ".join(re.findall(r"\d+|[^\W\d_]+", name.casefold())) or name


def folded_call_sign(name: str) -> str:
    """A call sign for comparing names. A stored one keeps its accents."""
    return call_sign_of(fold_text(name))


def like_call_sign(name: str, prefix: str = "") -> Q:
    """Match the units that have this name, with any accents. `prefix` leads to the unit."""
    same_name = Q((f"{prefix}name__folded", name))
    return same_name | Q((f"{prefix}call_sign__folded", folded_call_sign(name)))


def _unit_named(agency_id: UUID, name: str) -> Resource | None:
    exact = first(_units_with_call_sign, agency_id, call_sign_of(name))
    return exact or Resource.objects.filter(like_call_sign(name), agency=agency_id).first()


def _units_with_call_sign(agency_id: UUID, call_sign: str) -> QuerySet[Resource]:
    return Resource.objects.filter(agency=agency_id, call_sign=call_sign)


def _add(actor: Actor, resource: Resource) -> Resource:
    resource.call_sign = call_sign_of(resource.name)
    summary = f"{resource} added to the inventory of {resource.agency}"
    return writing.save(actor, resource, "created", summary)


def _ensure_name_is_free(name: str, resource: Resource) -> None:
    other = _unit_named(resource.agency_id, name)
    if other and other != resource:
        raise Conflict(f"{other.agency} already has {other}.", code="already_exists", field="name")
