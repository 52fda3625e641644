from bisect import insort
from collections.abc import Callable
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.people.models import Person
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.ordering import run_order
from core.prepared import first
from core.problems import Conflict, Forbidden, Invalid
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.liaison.participation import rules
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.liaison.participation.queries import (
    jurisdictional_agencies,
    representatives_at,
)
from incidents.operations.resources.check_ins.rules import require_not_checked_in
from incidents.operations.safety.accountability.guards import ensure_person_accounted_for

Role, Status = Participation.Role, Participation.Status
ReleaseHandler = Callable[[Participation], None]

_release_handlers: list[ReleaseHandler] = []


def on_agency_release(handler: ReleaseHandler) -> ReleaseHandler:
    """Register a function that ends what depended on an agency's part in an incident."""
    insort(_release_handlers, handler, key=run_order)
    return handler


@action
def add_agency(
    *,
    actor: Actor,
    incident: Incident,
    agency: Agency | None = None,
    agency_name: str = "",
    role: str = "",
    status: str = Status.PRESENT,
    **details: Any,
) -> Participation:
    """Check an agency in, or record that it is expected.

    An agency has one participation record per incident.
    """
    actor.authorize(roles.LIAISE, incident)
    require_open(incident)
    agency = identify_agency(actor, agency, agency_name)
    _authorize_role(actor, incident, agency, role)
    return _record_participation(actor, incident, agency, status=status, role=role, **details)


@action
def check_in_agency(*, actor: Actor, participation: Participation) -> Participation:
    """Check in an agency that was expected, or that returns after being released."""
    actor.authorize(roles.LIAISE, participation)
    require_open(participation.incident)
    return mark_present(actor, participation.incident, participation.agency)


@action
def update_participation(
    *, actor: Actor, participation: Participation, **changes: Any
) -> Participation:
    """Edit an agency's participation. Only command can change a role to or from jurisdictional."""
    actor.authorize(roles.LIAISE, participation)
    incident, role = participation.incident, changes.get("role", participation.role)
    if role != participation.role:
        _authorize_role(actor, incident, participation.agency, role)
    if role != participation.role and Role.JURISDICTIONAL in {role, participation.role}:
        _require_command_permission(actor, incident)
        in_command = commanders_of(incident).filter(agency=participation.agency).exists()
        leads = in_command or incident.agency_id == participation.agency_id
        if leads and role != Role.JURISDICTIONAL:
            raise Conflict(
                f"{participation} is the lead agency or is in command of this incident.",
                field="role",
            )
    return writing.amend(actor, participation, changes)


@action
def release_agency(
    *, actor: Actor, participation: Participation, reason: str = ""
) -> Participation:
    """Release an agency: its representatives check out, and its people lose access.

    Their positions end too, unless they belong to another agency that is still there.
    """
    actor.authorize(roles.LIAISE, participation)
    if participation.status == Status.RELEASED:
        return participation
    if participation.role == Role.JURISDICTIONAL:
        _require_command_permission(actor, participation.incident)
    rules.require_agency_uncommitted(participation)
    board = Board(participation.incident)
    for post in board.staff:
        if post.agency_id == participation.agency_id:
            ensure_person_accounted_for(board, post.person)
    return release_participation(actor, participation, reason)


@action
def check_in_representative(
    *,
    actor: Actor,
    incident: Incident,
    agency: Agency | None = None,
    agency_name: str = "",
    role: str = "",
    person: Person | None = None,
    name: str = "",
    relieves: Representative | None = None,
    **details: Any,
) -> Representative:
    """Check in a representative. This also checks in their agency.

    One person can be a representative at several incidents at once.
    """
    actor.authorize(roles.LIAISE, incident)
    require_open(incident)
    if not (agency or agency_name) and (known := relieves or person):
        agency = known.agency
    agency = identify_agency(actor, agency, agency_name)
    name = name or (person.name if person else "")
    if not name:
        raise Invalid("Enter the representative's name.", code="required", field="name")
    require_not_checked_in(actor, person, incident=incident, as_representative=True)
    colleagues = representatives_at(incident).filter(agency=agency)
    if relieves:
        if not colleagues.filter(pk=relieves.pk).exists():
            raise Conflict(f"{relieves} is not checked in here for {agency}.", field="relieves")
        check_out_representative(actor=actor, representative=relieves, reason=f"relieved by {name}")
    if colleagues.filter(name__folded=name).exists():
        raise Conflict(
            f"{name} is already checked in here for {agency}.",
            code="already_checked_in",
            field="name",
            next_step="Edit that entry instead.",
        )
    _authorize_role(actor, incident, agency, role)
    mark_present(actor, incident, agency, role=role)
    representative = Representative(
        incident=incident,
        agency=agency,
        person=person,
        name=name,
        relieves=relieves,
        checked_in_at=actor.now(),
        **details,
    )
    return writing.save(actor, representative, "created", f"{name} checked in for {agency}")


@action
def update_representative(
    *, actor: Actor, representative: Representative, **changes: Any
) -> Representative:
    """Edit a representative's details."""
    actor.authorize(roles.LIAISE, representative)
    return writing.amend(actor, representative, changes)


@action
def check_out_representative(
    *, actor: Actor, representative: Representative, reason: str = ""
) -> Representative:
    """Check a representative out. Their agency keeps participating until it is released."""
    actor.authorize(roles.LIAISE, representative)
    if representative.checked_out_at:
        return representative
    representative.status = Representative.Status.CHECKED_OUT
    representative.checked_out_at = actor.now(not_before=representative.checked_in_at)
    summary = writing.with_reason(f"{representative} checked out", reason)
    return writing.save(actor, representative, "checked_out", summary)


def mark_present(actor: Actor, incident: Incident, agency: Agency, role: str = "") -> Participation:
    return _record_participation(actor, incident, agency, status=Status.PRESENT, role=role)


def mark_expected(
    actor: Actor, incident: Incident, agency: Agency, role: str = ""
) -> Participation:
    return _record_participation(actor, incident, agency, status=Status.EXPECTED, role=role)


def release_participation(actor: Actor, participation: Participation, reason: str) -> Participation:
    for representative in representatives_at(participation.incident).filter(
        agency=participation.agency
    ):
        check_out_representative(actor=actor, representative=representative, reason=reason)
    participation.status = Status.RELEASED
    participation.released_at = actor.now(not_before=participation.checked_in_at)
    summary = writing.with_reason(f"{participation} released", reason)
    writing.save(actor, participation, "released", summary)
    for handler in _release_handlers:
        handler(participation)
    return participation


def _record_participation(
    actor: Actor, incident: Incident, agency: Agency, *, status: str, role: str, **details: Any
) -> Participation:
    """Create or update an agency's participation.

    This never takes away a jurisdictional role, or changes a present agency back to expected.
    """
    known = first(lambda i, a: Participation.objects.filter(incident=i, agency=a), incident, agency)
    if known:
        details.pop("id", None)
    participation = known or Participation(incident=incident, agency=agency)
    if role and participation.role != Role.JURISDICTIONAL:
        details["role"] = role
    if known and known.status in {status, Status.PRESENT}:
        return writing.amend(actor, known, details)

    for name, value in details.items():
        setattr(participation, name, value)
    participation.status, participation.released_at = status, None
    if status == Status.EXPECTED:
        return writing.save(actor, participation, "expected", f"{agency} is expected")
    participation.checked_in_at = actor.now()
    summary = f"{agency} checked in ({participation.role})"
    return writing.save(actor, participation, "checked_in", summary)


def _authorize_role(actor: Actor, incident: Incident, agency: Agency, role: str) -> None:
    """Keep a guest from raising their own agency to a role that brings more rights."""
    if role == Role.JURISDICTIONAL:
        _require_command_permission(actor, incident)
    elif role != Role.ASSISTING or not _is_cooperating(incident, agency):
        return
    if actor.is_admin or not actor.belongs_to(agency):
        return
    if not any(actor.belongs_to(each) for each in jurisdictional_agencies(incident)):
        raise Forbidden(
            f"You cannot make your own agency {role}.",
            field="role",
            next_step="Ask the lead agency's dispatcher to record it.",
        )


def _is_cooperating(incident: Incident, agency: Agency) -> bool:
    cooperating = Participation.objects.filter(incident=incident, role=Role.COOPERATING)
    return cooperating.filter(agency=agency).exists()


def _require_command_permission(actor: Actor, incident: Incident) -> None:
    # A jurisdictional agency's dispatchers can edit the incident, so this role grants permissions.
    if not actor.may(roles.CHANGE_COMMAND, incident):
        raise Forbidden("Only command can decide which agencies are jurisdictional.", field="role")
