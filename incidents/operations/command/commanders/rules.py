from datetime import timedelta

from agencies.directory.models import Agency
from agencies.people.models import OFFICERS, Person
from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, advisory
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory, board_clock
from incidents.operations.command.commanders.decisions import commander_names
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.commanders.seats import (
    agencies_with_any_authority,
    responsible_agencies,
)
from incidents.operations.command.reports.models import Benchmark
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import jurisdictional_agencies
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import MissingPerson
from incidents.operations.safety.emergencies.models import Emergency


@refusal(
    "Once established, an incident has exactly one command until it is terminated.",
    code="one_command",
)
def require_one_command(incident: Incident, *, leaving: Commander | None = None) -> Problem | None:
    commanders = list(commanders_of(incident))
    if leaving is None and commanders:
        return Conflict(
            f"Command of {incident} is held by {commander_names(commanders)}.",
            next_step="Report to command, or ask to be added to a unified command.",
        )
    if commanders == [leaving]:
        return Conflict(
            f"{leaving} is the only commander, and the incident cannot be left without one.",
            next_step="Add the next commander first, or close the incident.",
        )
    return None


@refusal(
    "A unified command has one member for each agency with jurisdictional or functional "
    "responsibility; other agencies send representatives.",
    code="not_jurisdictional",
)
def require_jurisdictional(
    incident: Incident, joining: Agency, *, leaving: Commander | None = None
) -> Problem | None:
    for commander in commanders_of(incident):
        if commander.agency_id == joining.id and commander != leaving:
            return Conflict(f"{commander} is already in command for {joining}.", field="person")
    responsible = {agency.id for agency in jurisdictional_agencies(incident)}
    responsible |= agencies_with_any_authority(incident)
    if joining.id in responsible or (leaving and leaving.agency_id == joining.id):
        return None
    return Conflict(
        f"{joining} has no authority at the location of {incident}.",
        field="person",
        next_step="Check in a representative, or have command mark the agency as jurisdictional.",
    )


def require_not_in_command(
    incident: Incident, person: Person, *, except_as: Commander | None = None
) -> None:
    """One person never holds two seats, because they would then approve for both."""
    if any(each.person_id == person.id and each != except_as for each in commanders_of(incident)):
        raise Conflict(f"{person} already has command.", code="already_exists", field="person")


@refusal(
    "The radio name of command does not change. A typo can be corrected by giving a reason.",
    code="command_name_fixed",
)
def require_same_radio_name(command: Command, radio_name: str) -> Problem | None:
    if radio_name == command.radio_name:
        return None
    return Conflict(
        f"The radio name stays {command} until command is terminated.",
        field="radio_name",
        next_step="If the name was recorded incorrectly, correct it and give the reason.",
    )


@refusal(
    "Going defensive starts with a transition. It is complete when the PAR accounts for "
    "everyone, or when the commander overrides the PAR with a reason.",
    code="par_incomplete",
)
def require_complete_par(command: Command, override_reason: str) -> Problem | None:
    if override_reason or command.strategy != Command.Strategy.TRANSITION:
        return None
    return Conflict(
        "The PAR has not accounted for everyone.",
        field="override_reason",
        next_step=(
            "The strategy changes automatically when the PAR is complete. To override it, give a "
            "reason."
        ),
    )


@board_advisory(
    "Nobody has command, although enough units are on scene to require it or someone needs help.",
    Commander,
    CheckIn,
    Emergency,
    MissingPerson,
    code="command_not_established",
)
def command_not_established(board: Board) -> Findings:
    if board.commanders:
        return
    if board.needs_formal_command:
        yield Finding(board.incident, "Units are on scene, and nobody has command.")
    elif board.emergencies or board.missing_persons:
        yield Finding(board.incident, "There is an emergency, and nobody has command.")


@board_advisory(
    "A member below officer rank holds command while an officer is on scene.",
    Commander,
    CheckIn,
    code="junior_commander",
)
def junior_commander(board: Board) -> Findings:
    for commander in board.commanders:
        if commander.person.grade != Person.Grade.MEMBER:
            continue
        if any(each["grade"] in OFFICERS for unit in board.on_scene for each in unit.crew):
            message = f"{commander} is below officer rank, and an officer is on scene."
            yield Finding(commander, message)


@board_clock(
    "A commander who is working with a crew has not set up a fixed command post within the "
    "profile's time limit, and other units are on scene.",
    Command,
    CheckIn,
    Benchmark,
    code="mobile_command_overdue",
)
def mobile_command_overdue(board: Board) -> Findings:
    command, minutes = board.command, board.profile.mobile_command_minutes
    if not (minutes and command and command.mode_since) or board.is_routine:
        return
    if command.mode in board.profile.mobile_modes and len(board.on_scene) > 1 and board.is_active:
        yield Finding(
            command,
            f"Command has been in {command.mode} mode for {minutes} minutes. Set up a fixed "
            "command post.",
            Due(
                command.mode_since + timedelta(minutes=minutes),
                "Command should set up a fixed command post",
            ),
        )


@board_advisory(
    "Three or more units are working, and no command post is recorded.",
    Command,
    CheckIn,
    code="command_post_missing",
)
def command_post_missing(board: Board) -> Findings:
    command = board.command
    if (
        command
        and not (command.post or board.is_routine)
        and len(board.assigned_units) >= board.profile.command_post_units
    ):
        yield Finding(command, "Several units are working, and no command post is recorded.")


@advisory(
    "Several agencies have jurisdiction, or the incident crosses jurisdictions, under a single "
    "commander.",
    code="unified_command_needed",
    within=Incident,
    following=[Incident, Commander, Participation],
)
def unified_command_needed(incident: Incident) -> Findings:
    if incident.is_routine_call or len(commanders := fetch(commanders_of, incident)) != 1:
        return
    responsible = responsible_agencies(incident)
    if commanders[0].agency_id not in {each.id for each in responsible}:
        responsible = jurisdictional_agencies(incident)
    agencies = sorted(map(str, responsible))
    places = sorted(map(str, incident.jurisdictions.all()))
    if len(agencies) > 1:
        yield Finding(
            incident, f"{' and '.join(agencies)} have jurisdiction. Consider a unified command."
        )
    elif len(places) > 1:
        yield Finding(
            incident, f"{incident} is in {' and '.join(places)}. Consider a unified command."
        )
