from agencies.people.models import OFFICERS, Person
from agencies.profiles.profile import BRIEFING_ITEMS
from core.problems import Conflict, Problem
from core.rules.advisories import Finding, Findings
from core.rules.catalog import refusal
from core.wording import listed
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.transfers.models import DONE, CommandTransfer
from incidents.operations.liaison.participation.queries import representatives_at
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import CheckIn

Kind, Status = CommandTransfer.Kind, CommandTransfer.Status


def is_on_scene(board: Board, person: Person) -> bool:
    if any(has_crew_member(unit, person) for unit in board.on_scene):
        return True
    return representatives_at(board.incident).filter(person=person).exists()


@refusal("Command is never transferred to someone who has not arrived.", code="not_on_scene")
def require_on_scene(board: Board, person: Person) -> Problem | None:
    if is_on_scene(board, person):
        return None
    return Conflict(
        f"{person} is not checked in here.",
        field="person",
        next_step="Wait for them, or confirm that they have arrived.",
    )


@refusal(
    "A transfer is offered, briefed on each of the profile's items, accepted, and then "
    "announced. If the commander is missing or unreachable, command can be assumed with a reason.",
    code="briefing_incomplete",
)
def require_complete_briefing(
    transfer: CommandTransfer, *, is_briefing: bool = False
) -> Problem | None:
    if not is_briefing:
        if transfer.kind == Kind.TRANSFER and transfer.status != Status.BRIEFED:
            return Conflict(
                "The briefing has not been given.", next_step="Give the briefing first."
            )
        return None
    if transfer.reason:
        if transfer.incident.procedure.briefing_may_be_waived:
            return None
        return Conflict(
            "This profile does not allow a briefing to be waived.", field="waived_because"
        )
    if blank := [item for item, text in transfer.briefing.items() if not text.strip()]:
        uncovered = listed((BRIEFING_ITEMS[item].lower() for item in blank), 9)
        return Conflict(
            f"The briefing does not cover: {uncovered}.",
            field=f"briefing.{blank[0]}",
            next_step="Fill in each item, even if there is nothing to report.",
        )
    return None


@refusal(
    "The profile sets when, and how many times, command can be passed to the next unit to arrive.",
    code="pass_not_allowed",
)
def require_pass_allowed(board: Board, commander: Commander) -> Problem | None:
    profile, command = board.profile, commander.command
    count = command.transfers.filter(DONE, kind=Kind.PASS).count()
    if command.is_unified:
        reason = "Command cannot be passed in a unified command."
    elif profile.most_passes == 0:
        reason = "This profile does not allow passing command."
    elif profile.most_passes is not None and count >= profile.most_passes:
        reason = "Command has already been passed as many times as this profile allows."
    elif profile.passing_modes and command.mode not in profile.passing_modes:
        reason = f"Command can be passed only in {listed(profile.passing_modes)} mode."
    elif profile.free_officer_ends_passing and (officer := _free_officer(board, commander)):
        reason = f"{officer} is on scene and can take command."
    else:
        return None
    return Conflict(reason, next_step="Keep command, or transfer it to someone who has arrived.")


def _free_officer(board: Board, commander: Commander) -> str:
    """Return the name of a chief, or of another unit's unassigned officer outside the zone."""
    for unit in board.on_scene:
        is_free = unit.status == CheckIn.Status.AVAILABLE and unit.id not in board.in_zone
        is_free = is_free and not has_crew_member(unit, commander.person)
        for member in unit.crew:
            if member["grade"] == Person.Grade.CHIEF or (is_free and member["grade"] in OFFICERS):
                return str(member["name"])
    return ""


@board_advisory(
    "Command has been transferred more often than the profile recommends.",
    CommandTransfer,
    code="transfer_limit",
)
def transfer_limit(board: Board) -> Findings:
    limit = board.profile.transfers_wanted
    if limit is None or board.command is None:
        return
    transfers = board.command.transfers.filter(DONE, kind=Kind.TRANSFER)
    if board.profile.only_company_transfers_count:
        chief = Person.Grade.CHIEF
        transfers = transfers.exclude(person__grade=chief).exclude(commander__person__grade=chief)
    if (count := transfers.count()) > limit:
        message = (
            f"Command has been transferred {count} times. This profile recommends at most {limit}."
        )
        yield Finding(board.command, message)
