"""The checks that every way of leaving an incident must pass.

Leaving takes someone off the board, so it must never substitute for an answer.
"""

from uuid import UUID

from agencies.people.models import Person
from core.problems import Conflict
from incidents.operations.board.board import Board
from incidents.operations.command.complex_parts.models import complex_membership, under_one_command
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.emergencies.models import Emergency


def ensure_accounted_for(unit: CheckIn) -> None:
    """Raise unless it is safe for a check-in to end, whether by a release or in any other way."""
    board = Board(unit.incident)
    if unit.id in board.in_zone:
        raise Conflict(
            f"{unit} is in the hazard zone.",
            code="in_hazard_zone",
            next_step="Record that the crew has come out.",
        )
    ensure_crew_accounted_for(board, unit)
    if not unit.is_on_scene:
        return
    if _unplaced_maydays(board):
        raise Conflict(
            f"A mayday is open that names no unit, so it may be from {unit}.",
            code="not_accounted_for",
            next_step="Add the unit to the mayday, or have command end it.",
        )
    for commander in board.commanders:
        if has_crew_member(unit, commander.person) and _has_crews_in_danger(board):
            raise Conflict(
                f"{commander} has command, and a crew is in the hazard zone or in distress.",
                code="commands_crews_inside",
                next_step="Transfer command first, or wait until the crews are out.",
            )


def ensure_crew_accounted_for(board: Board, unit: CheckIn) -> None:
    """Raise if the unit is in distress, or has yet to answer a PAR."""
    roll_call = board.open_roll_call if unit.is_on_scene else None
    has_not_answered = roll_call and not roll_call.answers.filter(check_in=unit).exists()
    if has_not_answered or unit.id in board.in_distress:
        raise _not_accounted_for(unit)


def ensure_person_accounted_for(board: Board, person: Person) -> None:
    """Raise unless it is safe for someone to give up their post.

    A post that changes hands, or ends because its holder left their agency, is never refused. The
    PAR goes on waiting for the former holder.
    """
    if person.id in _sought(board):
        raise _not_accounted_for(person)
    for unit in board.on_scene:
        if has_crew_member(unit, person):
            ensure_crew_accounted_for(board, unit)


def _sought(board: Board) -> set[UUID | None]:
    """Return the people who are waited for by name, and not as part of a unit."""
    sought = {each.sender_person_id for each in _unplaced_maydays(board)}
    for incident in under_one_command(board.incident):
        if roll_call := Board(incident).open_roll_call:
            sought |= {UUID(each["person"]) for each in roll_call.awaited}
    return sought


def _unplaced_maydays(board: Board) -> list[Emergency]:
    part = complex_membership(board.incident)
    emergencies = [*board.emergencies, *(Board(part.complex).emergencies if part else ())]
    return [each for each in emergencies if each.is_unplaced_mayday]


def _has_crews_in_danger(board: Board) -> bool:
    boards = [Board(each) for each in under_one_command(board.incident)]
    return any(each.in_zone or each.in_distress for each in boards)


def _not_accounted_for(who: CheckIn | Person) -> Conflict:
    return Conflict(
        f"{who} is not accounted for.",
        code="not_accounted_for",
        next_step="Get their answer to the PAR, and find anyone who is missing or in distress.",
    )
