from typing import Any

from agencies.directory.models import Agency
from agencies.inventory.actions import like_call_sign
from agencies.people.access import DISPATCH
from agencies.people.actions import identify_person
from agencies.people.models import Person
from core.access.actor import Actor, missing_right_error
from core.access.roles import RECORD_FOR_OTHERS
from core.accounts.models import Account
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.records import VIEW
from core.wording import listed
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.board.board import Board
from incidents.operations.command.commanders import rules
from incidents.operations.command.commanders.eligibility import require_eligible
from incidents.operations.command.commanders.models import Command, Commander, Recorder
from incidents.operations.command.commanders.queries import (
    commanders_of,
    established_command,
    may_return,
)
from incidents.operations.command.commanders.recording import is_dispatching
from incidents.operations.command.commanders.seats import agency_represented
from incidents.operations.command.complex_parts.rules import require_own_command
from incidents.operations.liaison.participation.actions import mark_present
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.actions import check_in
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.safety.accountability.guards import ensure_person_accounted_for


@action
def establish_command(
    *,
    actor: Actor,
    incident: Incident,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    unit: str = "",
    radio_name: str = "",
    **details: Any,
) -> Command:
    """Establish command. A dispatcher can instead name the person who has taken command."""
    actor.authorize(roles.ESTABLISH_COMMAND, incident)
    require_open(incident)
    rules.require_one_command(incident)
    person = identify_self_or_other(actor, incident, person, name, agency)
    require_eligible(actor, incident, person)
    _check_mode(incident, details.get("mode", ""))
    command = begin_command(actor, incident, person, radio_name, **details)
    if unit and not on_scene(incident).filter(like_call_sign(unit, "resource__")).exists():
        check_in(
            actor=actor, incident=incident, agency=person.agency, name=unit, leader=person.name
        )
    return command


@action
def update_command(*, actor: Actor, command: Command, **changes: Any) -> Command:
    """Record the command post, the mode, or a life hazard."""
    actor.authorize(roles.CHANGE_COMMAND, command)
    writing.ensure_current(command)
    rules.require_same_radio_name(command, changes.get("radio_name", command.radio_name))
    mode = changes.pop("mode", command.mode)
    if mode != command.mode:
        _check_mode(command.incident, mode)
        command.mode, command.mode_since = mode, actor.now(not_before=command.started_at)
        summary = f"{command} is in {mode} mode" if mode else f"{command} has no declared mode"
        writing.save(actor, command, "mode_changed", summary)
    return writing.amend(actor, command, changes)


@action
def correct_name(*, actor: Actor, command: Command, radio_name: str, reason: str) -> Command:
    """Correct a radio name that was recorded incorrectly."""
    actor.authorize(roles.CHANGE_COMMAND, command)
    summary = f"{command} should have been recorded as {radio_name}: {reason}"
    command.radio_name = radio_name
    return writing.save(actor, command, "name_corrected", summary)


@action
def join_command(
    *,
    actor: Actor,
    incident: Incident,
    person: Person | None = None,
    name: str = "",
    agency: Agency | None = None,
    **details: Any,
) -> Commander:
    """Add another agency's commander, which makes this a unified command.

    A commander who was recorded as gone can also return, while their seat is still empty.
    """
    actor.authorize(VIEW, incident)
    is_self = person.id == actor.person_id if person else not name
    if is_self and actor.account and may_return(incident, actor.person_id):
        person = actor.account.person
    else:
        actor.authorize(roles.CHANGE_COMMAND, incident)
    command = established_command(incident)
    require_own_command(incident)
    person = identify_person(actor, person, name, agency)
    represented = agency_represented(incident, person)
    if commanders_of(incident).filter(agency=represented).exists():
        represented = person.agency
    rules.require_jurisdictional(incident, represented)
    rules.require_not_in_command(incident, person)
    return add_to_unified_command(actor, command, person, represented, **details)


@action
def leave_command(
    *, actor: Actor, commander: Commander, reason: str = "", is_unreachable: bool = False
) -> Commander:
    """Leave a unified command, or record that one of its commanders has gone.

    Anyone other than that commander or their agency's dispatcher must give a reason.
    """
    actor.authorize(roles.CHANGE_COMMAND, commander)
    writing.ensure_current(commander)
    is_own = commander.person_id == actor.person_id or (
        actor.may(DISPATCH, commander.agency) and not is_unreachable
    )
    if not is_own:
        _check_departure(commander, reason, is_unreachable)
    command, incident = commander.command, commander.incident
    require_own_command(incident)
    rules.require_one_command(incident, leaving=commander)
    # A missing commander must not hold up an evacuation notice. A PAR goes on waiting for them.
    if is_own or not is_unreachable:
        ensure_person_accounted_for(Board(incident), commander.person)
    if is_own:
        remove_commander(actor, commander, reason)
        _make_single_if_alone(actor, command)
    else:
        commander.departure_recorded_by = actor.name
        vacate_command(actor, commander, reason)
    return commander


def _check_departure(commander: Commander, reason: str, is_unreachable: bool) -> None:
    if not is_unreachable and Account.objects.filter(person=commander.person_id).exists():
        raise Forbidden(
            f"{commander} has an account, so they or their agency's dispatcher record this.",
            field="is_unreachable",
            next_step="If they have gone and cannot be reached, confirm that and give a reason.",
        )
    if not reason:
        raise Invalid(f"Say why {commander} is no longer here.", code="required", field="reason")


@action
def name_recorder(
    *, actor: Actor, commander: Commander, account: Account, **details: Any
) -> Recorder:
    """Designate an account to record your verbal approvals.

    If the commander has no account, a dispatcher can record the designation, but cannot designate
    their own account.
    """
    actor.authorize(roles.CHANGE_COMMAND, commander)
    writing.ensure_current(commander)
    if commander.person_id != actor.person_id:
        if Account.objects.filter(person=commander.person_id).exists():
            raise Forbidden(f"Only {commander} can name their recorders.")
        if account == actor.account:
            raise Forbidden(
                "Someone else must record that you were named as a recorder.", field="account"
            )
    if account.person_id == commander.person_id:
        raise Invalid("A commander can already record their own approvals.", field="account")
    if commander.recorders.current().filter(account=account).exists():
        raise Conflict(f"{account} is already a recorder.", code="already_exists", field="account")
    recorder = Recorder(
        incident=commander.incident,
        commander=commander,
        account=account,
        name=account.display_name,
        **details,
    )
    return writing.start(actor, recorder, f"{commander} named {recorder} as recorder")


@action
def dismiss_recorder(*, actor: Actor, recorder: Recorder, reason: str = "") -> Recorder:
    """End a recorder's permission to record verbal approvals."""
    actor.authorize(roles.CHANGE_COMMAND, recorder)
    summary = f"{recorder} no longer records for {recorder.commander}"
    return writing.end(actor, recorder, summary, reason=reason)


def begin_command(
    actor: Actor,
    incident: Incident,
    person: Person,
    radio_name: str = "",
    for_agency: Agency | None = None,
    **details: Any,
) -> Command:
    """Put a person in command. The calling action must check permissions first."""
    earlier = Command.objects.filter(incident=incident).order_by("ended_at").last()
    if earlier and earlier.commanders.filter(is_vacated=True, ended_at=earlier.ended_at).exists():
        # The work went on without a commander, so what the crews were last told still applies.
        radio_name = radio_name or earlier.radio_name
        for field in ("post", "strategy", "is_life_hazard"):
            details[field] = details.get(field) or getattr(earlier, field)
    command = Command(
        incident=incident,
        radio_name=radio_name or f"{incident} Command",
        started_at=actor.now(not_before=earlier.ended_at if earlier else None),
        **details,
    )
    command.mode_since = command.started_at if command.mode else None
    writing.save(actor, command, "established", f"{command} established by {person}")
    agency = for_agency or agency_represented(incident, person)
    add_commander(actor, command, person, f"{person} has command", agency_id=agency.id)
    mark_present(actor, incident, person.agency)
    return command


def add_to_unified_command(
    actor: Actor, command: Command, person: Person, agency: Agency, **details: Any
) -> Commander:
    """Give an agency a seat. The calling action must check permissions first."""
    summary = f"{person} joined {command} for {agency}"
    commander = add_commander(actor, command, person, summary, agency_id=agency.id, **details)
    mark_present(actor, command.incident, agency, role=Participation.Role.JURISDICTIONAL)
    if not command.is_unified:
        command.is_unified = True
        writing.save(actor, command, "unified", f"{command} is a unified command")
    return commander


def remove_commander(actor: Actor, commander: Commander, reason: str) -> None:
    writing.end(actor, commander, f"{commander} left command", reason=reason)
    for recorder in commander.recorders.current():
        writing.end(actor, recorder, f"{recorder} no longer records for {commander}")


def vacate_command(actor: Actor, commander: Commander, reason: str) -> None:
    """Remove a commander who has no successor.

    If no commander remains, command ends, so that nothing passes as approved by all of them and
    anyone on the incident can establish it again.
    """
    command = commander.command
    commander.is_vacated = True
    remove_commander(actor, commander, reason)
    if commanders_of(commander.incident).exists():
        _make_single_if_alone(actor, command)
    else:
        command.ended_at = commander.ended_at
        writing.save(actor, command, "terminated", f"{command} has no commander")


def _make_single_if_alone(actor: Actor, command: Command) -> None:
    if commanders_of(command.incident).count() == 1:
        command.is_unified = False
        writing.save(actor, command, "made_single", f"{command} has a single commander")


def identify_self_or_other(
    actor: Actor, incident: Incident, person: Person | None, name: str, agency: Agency | None
) -> Person:
    """Return the actor's own person, or someone else if the actor may record for others."""
    if not person and not name and actor.responsible_person_id:
        if is_dispatching(actor, incident):
            raise Invalid(
                "Say who takes command. A dispatcher is never assumed to.",
                code="required",
                field="person",
                next_step="Choose the officer. To take command yourself, choose your own name.",
            )
        person = Person.objects.get(pk=actor.responsible_person_id)
    person = identify_person(actor, person, name, agency or incident.agency)
    if person.id != actor.person_id and not actor.may(RECORD_FOR_OTHERS, incident):
        raise missing_right_error(RECORD_FOR_OTHERS)
    return person


def _check_mode(incident: Incident, mode: str) -> None:
    modes = incident.procedure.modes
    if mode and mode not in modes:
        raise Invalid(f"The available modes are {listed(modes, 10)}.", field="mode")


def add_commander(
    actor: Actor, command: Command, person: Person, summary: str, **details: Any
) -> Commander:
    commander = Commander.of(person, incident=command.incident, command=command, **details)
    return writing.start(actor, commander, summary, not_before=command.started_at)


@action
def set_level(
    *, actor: Actor, incident: Incident, command_level: int | None = None, reason: str = ""
) -> Incident:
    """Raise or lower the command level. If none is given, the level follows the alarm again."""
    actor.authorize(roles.CHANGE_COMMAND, incident)
    require_open(incident)
    levels = len(incident.procedure.levels)
    if command_level and command_level > levels:
        raise Invalid(f"This incident's profile has {levels} levels.", field="command_level")
    incident.command_level = command_level
    summary = f"Command level {command_level or 'follows the alarm'}"
    return writing.save(actor, incident, "level_set", writing.with_reason(summary, reason))
