from typing import Any

from agencies.directory.models import Agency
from agencies.people.actions import identify_person
from agencies.people.models import OFFICERS, Person
from core.access.actor import Actor, missing_right_error
from core.access.roles import RECORD_FOR_OTHERS
from core.api.inputs import reject_unknown_fields
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Forbidden
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board
from incidents.operations.command.commanders import rules as command_rules
from incidents.operations.command.commanders.actions import (
    add_commander,
    identify_self_or_other,
    remove_commander,
)
from incidents.operations.command.commanders.eligibility import require_eligible
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.seats import (
    agency_succeeded_for,
    is_on_team_of,
    responsible_agencies,
)
from incidents.operations.command.complex_parts.rules import require_own_command
from incidents.operations.command.transfers import rules
from incidents.operations.command.transfers.briefing import draft_briefing
from incidents.operations.command.transfers.models import PENDING, CommandTransfer
from incidents.operations.liaison.participation.actions import mark_present
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import jurisdictional_agencies
from incidents.operations.organization.chart.actions import fill_position
from incidents.operations.organization.chart.models import Appointment, staff_of
from incidents.operations.resources.check_ins.actions import check_in

Kind, Status = CommandTransfer.Kind, CommandTransfer.Status


@action
def offer_command(
    *,
    actor: Actor,
    commander: Commander,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    has_arrived: bool = False,
    **details: Any,
) -> CommandTransfer:
    """Offer a commander's position to someone on scene. The briefing is drafted from the board.

    An officer of an agency with jurisdiction can also request command from a neighboring agency
    that arrived first.
    """
    actor.authorize(VIEW, commander)
    incident = commander.incident
    if not (person or name):
        person = identify_self_or_other(actor, incident, None, "", None)
    is_self = person is not None and person.id == actor.person_id
    if not (is_self and has_prior_claim(person, commander)):
        _authorize_outgoing(actor, commander)
    person = identify_person(actor, person, name, agency or commander.agency)
    _check_successor(actor, commander, person, has_arrived)
    transfer = _new_transfer(actor, Kind.TRANSFER, commander, person, **details)
    transfer.briefing = draft_briefing(Board(incident))
    return writing.save(actor, transfer, "offered", f"{commander} offers command to {person}")


@action
def pass_command(*, actor: Actor, commander: Commander) -> CommandTransfer:
    """Pass command to the officer of the next unit to arrive. You stay responsible until then."""
    _authorize_outgoing(actor, commander)
    rules.require_pass_allowed(Board(commander.incident), commander)
    transfer = _new_transfer(actor, Kind.PASS, commander, None)
    return writing.save(actor, transfer, "offered", f"{commander} passes command to the next unit")


@action
def assume_command(
    *,
    actor: Actor,
    commander: Commander,
    reason: str,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    has_arrived: bool = False,
) -> CommandTransfer:
    """Assume command, without a briefing, from a commander who is missing or unreachable."""
    actor.authorize(roles.ESTABLISH_COMMAND, commander)
    incident = commander.incident
    person = identify_self_or_other(actor, incident, person, name, agency)
    is_eligible = person.agency in [commander.agency, *jurisdictional_agencies(incident)]
    if commander.command.is_unified:
        # Otherwise one member could remove another member whose approval they need.
        is_eligible = person.agency == commander.agency
    elif actor.may(roles.CHANGE_COMMAND, incident) or _is_responding_staff(incident, person):
        is_eligible = True
    if not (is_eligible or is_on_team_of(commander, person.id)):
        raise Forbidden(f"Only someone from {commander.agency} can replace {commander}.")
    _check_successor(actor, commander, person, has_arrived)
    for pending in commander.transfers.filter(PENDING):
        withdraw_transfer(actor, pending, "command was assumed")
    transfer = _new_transfer(actor, Kind.ASSUMPTION, commander, person, reason=reason)
    return hand_over(actor, transfer, person)


@action
def brief(
    *,
    actor: Actor,
    command_transfer: CommandTransfer,
    briefing: dict[str, str] | None = None,
    waived_because: str = "",
) -> CommandTransfer:
    """Record the briefing. Items that you omit are filled in from the current board."""
    transfer = command_transfer
    _authorize_party(actor, transfer)
    draft = draft_briefing(Board(transfer.incident))
    reject_unknown_fields(briefing or {}, draft)
    transfer.briefing, transfer.reason = draft | (briefing or {}), waived_because
    rules.require_complete_briefing(transfer, is_briefing=True)
    transfer.status, transfer.briefed_at = Status.BRIEFED, actor.now(not_before=transfer.offered_at)
    summary = f"Briefing waived: {waived_because}" if waived_because else "Briefing given"
    return writing.save(actor, transfer, "briefed", f"{transfer}. {summary}")


@action
def accept(
    *,
    actor: Actor,
    command_transfer: CommandTransfer,
    next_assignment: str = "",
    next_position: str = "",
) -> CommandTransfer:
    """Accept command, or record that the incoming commander has accepted it.

    This can also give the outgoing commander a new assignment.
    """
    transfer = command_transfer
    actor.authorize(VIEW, transfer)
    _ensure_pending(transfer)
    incident = transfer.incident
    if transfer.person is None:
        actor.authorize(roles.ESTABLISH_COMMAND, transfer)
    person = transfer.person or identify_self_or_other(actor, incident, None, "", None)
    if person.id != actor.person_id and not actor.may(RECORD_FOR_OTHERS, transfer):
        raise missing_right_error(RECORD_FOR_OTHERS)
    if transfer.person is None:
        require_eligible(actor, incident, person)
    rules.require_complete_briefing(transfer)
    _check_successor(actor, transfer.commander, person, has_arrived=False)
    transfer.next_assignment = next_assignment
    if next_position:
        appointment = fill_position(actor, incident, next_position, None, transfer.commander.person)
        transfer.next_assignment = ", ".join(
            filter(None, [appointment.full_title, next_assignment])
        )
    return hand_over(actor, transfer, person)


@action
def announce(*, actor: Actor, command_transfer: CommandTransfer) -> CommandTransfer:
    """Record that dispatch and all units have been notified of who has command."""
    transfer = command_transfer
    actor.authorize(roles.CHANGE_COMMAND, transfer)
    if transfer.status == Status.ANNOUNCED:
        return transfer
    if transfer.status != Status.ACCEPTED:
        raise Conflict("The transfer has not been accepted yet.", code="out_of_order")
    transfer.status = Status.ANNOUNCED
    transfer.announced_at = actor.now(not_before=transfer.accepted_at)
    summary = f"Announced: {transfer.name} has {transfer.command}"
    return writing.save(actor, transfer, "announced", summary)


@action
def cancel_transfer(
    *, actor: Actor, command_transfer: CommandTransfer, reason: str = ""
) -> CommandTransfer:
    """Withdraw an offer or a pass, or decline it."""
    _authorize_party(actor, command_transfer)
    return withdraw_transfer(actor, command_transfer, reason)


def withdraw_transfer(actor: Actor, transfer: CommandTransfer, reason: str) -> CommandTransfer:
    transfer.status = Status.CANCELLED
    summary = writing.with_reason(f"{transfer} canceled", reason)
    return writing.save(actor, transfer, "cancelled", summary)


def relieve_commander(
    actor: Actor, commander: Commander, person: Person, *, situation: str, for_agency: Agency
) -> CommandTransfer:
    """Offer, brief and accept in one step. The calling action must check permissions first."""
    for pending in commander.transfers.filter(PENDING):
        withdraw_transfer(actor, pending, f"{person} took command")
    transfer = _new_transfer(actor, Kind.TRANSFER, commander, person)
    transfer.briefing = draft_briefing(Board(commander.incident))
    parts = [transfer.briefing.get("situation", ""), situation]
    transfer.briefing["situation"] = "\n".join(filter(None, parts))
    transfer.briefed_at = transfer.offered_at
    return hand_over(actor, transfer, person, for_agency)


def hand_over(
    actor: Actor, transfer: CommandTransfer, person: Person, for_agency: Agency | None = None
) -> CommandTransfer:
    """Replace the outgoing commander at a single instant, so there is no gap or overlap."""
    outgoing, command = transfer.commander, transfer.command
    moment = actor.now(
        not_before=max(transfer.briefed_at or transfer.offered_at, outgoing.started_at)
    )
    timed_actor = Actor(actor.account, actor.on_behalf_of, moment, actor.system_name)
    agency = for_agency or agency_succeeded_for(outgoing, person)
    remove_commander(
        timed_actor, outgoing, transfer.next_assignment and f"now {transfer.next_assignment}"
    )
    add_commander(timed_actor, command, person, f"{person} has command", agency_id=agency.id)
    role = Participation.Role.JURISDICTIONAL if command.is_unified else ""
    mark_present(timed_actor, transfer.incident, agency, role=role)
    transfer.person, transfer.name = person, person.name
    transfer.status, transfer.accepted_at = Status.ACCEPTED, moment
    summary = f"{person} took command from {outgoing}"
    if transfer.kind == Kind.ASSUMPTION:
        summary = f"{person} assumed command from {outgoing}: {transfer.reason}"
    return writing.save(timed_actor, transfer, "accepted", summary)


def _new_transfer(
    actor: Actor, kind: str, commander: Commander, person: Person | None, **details: Any
) -> CommandTransfer:
    writing.ensure_current(commander)
    require_own_command(commander.incident)
    if pending := commander.transfers.filter(PENDING).first():
        raise Conflict(
            f"{pending} is already in progress.",
            code="already_exists",
            next_step="Finish or cancel that transfer first.",
        )
    return CommandTransfer(
        incident=commander.incident,
        kind=kind,
        command=commander.command,
        commander=commander,
        person=person,
        name=person.name if person else "",
        offered_at=actor.now(not_before=commander.started_at),
        **details,
    )


def _check_successor(actor: Actor, commander: Commander, person: Person, has_arrived: bool) -> None:
    incident = commander.incident
    if person.id == commander.person_id:
        raise Conflict(f"{person} already has command.", code="already_exists", field="person")
    if commander.command.is_unified:
        agency = agency_succeeded_for(commander, person)
        command_rules.require_jurisdictional(incident, agency, leaving=commander)
        command_rules.require_not_in_command(incident, person)
    if has_arrived and not rules.is_on_scene(Board(incident), person):
        check_in(actor=actor, incident=incident, person=person)
    rules.require_on_scene(Board(incident), person)


def _is_responding_staff(incident: Incident, person: Person) -> bool:
    positions = staff_of(incident).filter(person=person)
    holds_one = positions.exclude(capacity=Appointment.Capacity.TRAINEE).exists()
    taking_part = Participation.objects.filter(incident=incident, agency=person.agency_id)
    return holds_one and not taking_part.filter(role=Participation.Role.COOPERATING).exists()


def has_prior_claim(person: Person | None, commander: Commander) -> bool:
    """Return whether the person can claim command from a neighboring agency that arrived first.

    An officer can do so if their agency has jurisdiction and the commander's agency does not, even
    if the commander's agency opened the incident.
    """
    if person is None or person.grade not in {*OFFICERS, ""}:
        return False
    responsible = responsible_agencies(commander.incident)
    return person.agency in responsible and commander.agency not in responsible


def _authorize_outgoing(actor: Actor, commander: Commander) -> None:
    """In a unified command, only a commander's own agency or team can transfer their seat."""
    actor.authorize(roles.CHANGE_COMMAND, commander)
    is_own = commander.person_id == actor.person_id or actor.belongs_to(commander.agency)
    if commander.command.is_unified and not (is_own or is_on_team_of(commander, actor.person_id)):
        raise Forbidden(
            f"Only {commander} or someone from their agency can transfer their position."
        )


def _authorize_party(actor: Actor, transfer: CommandTransfer) -> None:
    is_incoming = actor.person_id is not None and transfer.person_id == actor.person_id
    actor.authorize(VIEW if is_incoming else roles.CHANGE_COMMAND, transfer)
    _ensure_pending(transfer)


def _ensure_pending(transfer: CommandTransfer) -> None:
    if not transfer.is_pending:
        status = transfer.get_status_display().lower()
        raise Conflict(f"{transfer} has already been {status}.", code="already_ended")
