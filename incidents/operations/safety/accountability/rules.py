from datetime import datetime, timedelta

from core.rules.advisories import Due, Finding, Findings
from core.wording import listed
from incidents.base.incident.kinds import Feature
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory, board_clock
from incidents.operations.command.commanders.models import Command
from incidents.operations.organization.chart.models import RAPID_INTERVENTION, Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability.models import (
    MIN_CREW_SIZE,
    MissingPerson,
    RollCall,
    ZoneEntry,
)

ROLL_CALL_TIME_LIMIT = timedelta(minutes=5)


@board_clock(
    "A PAR is due at the profile's interval while anyone is in the hazard zone. It is due "
    "immediately after a mayday, an evacuation, a retreat, going defensive or (if the profile "
    "requires it) a branch's channel change. Missing people are listed until they are found.",
    MissingPerson,
    ZoneEntry,
    RollCall,
    code="par_due",
)
def par_due(board: Board) -> Findings:
    roll_call, minutes = board.open_roll_call, board.profile.roll_call_minutes
    if board.missing_persons:
        people = [
            f"{each} (last: {each.assignment or 'no assignment'})" for each in board.missing_persons
        ]
        yield Finding(board.incident, f"MISSING: {listed(people, 10)}.")
    elif roll_call:
        is_routine = roll_call.cause == RollCall.Cause.ROUTINE
        ends = Due(roll_call.started_at + ROLL_CALL_TIME_LIMIT, "The PAR should be complete")
        message = f"{roll_call} has not accounted for everyone yet."
        yield Finding(board.incident, message, ends if is_routine else None)
    elif minutes and board.in_zone:
        due = Due(_par_interval_start(board) + timedelta(minutes=minutes), "A PAR is due")
        message = f"Crews are in the hazard zone, with no PAR for {minutes} minutes."
        yield Finding(board.incident, message, due)


def _par_interval_start(board: Board) -> datetime:
    """Return when the last complete PAR ended or the zone was last empty, whichever is later."""
    since = min(entry.started_at for entry in board.in_zone.values())
    past = ZoneEntry.objects.filter(incident=board.incident, ended_at__isnull=False)
    for started_at, ended_at in past.order_by("-ended_at").values_list("started_at", "ended_at"):
        if ended_at and ended_at < since:
            break
        since = min(since, started_at)
    complete = RollCall.objects.filter(incident=board.incident, outcome=RollCall.Outcome.COMPLETE)
    last = complete.order_by("ended_at").last()
    return max(since, last.ended_at) if last and last.ended_at else since


@board_advisory(
    "Crews are in a hazardous atmosphere with fewer than two people inside or two outside, and "
    "no life hazard has been declared.",
    ZoneEntry,
    CheckIn,
    Command,
    code="two_in_two_out",
)
def two_in_two_out(board: Board) -> Findings:
    inside = [each for each in board.in_zone.values() if each.is_hazardous_atmosphere]
    if not inside or (board.command and board.command.is_life_hazard):
        return
    going_in = sum(each.people or MIN_CREW_SIZE for each in inside)
    standing_by = 0
    for unit in board.on_scene:
        if entry := board.in_zone.get(unit.id):
            standing_by += max((unit.headcount or 0) - (entry.people or MIN_CREW_SIZE), 0)
        elif unit.status != CheckIn.Status.OUT_OF_SERVICE:
            standing_by += unit.headcount or MIN_CREW_SIZE
    if min(going_in, standing_by) < MIN_CREW_SIZE:
        message = f"In a hazardous atmosphere: {going_in} in and {standing_by} out."
        yield Finding(board.incident, f"{message} Two of each are needed.")


@board_advisory(
    "Crews are in the hazard zone, and no rapid intervention team is standing by.",
    ZoneEntry,
    CheckIn,
    Command,
    Element,
    code="rit_missing",
)
def rit_missing(board: Board) -> Findings:
    # A single unit or a routine call has nobody to spare for the team. `two_in_two_out` covers it.
    if not board.in_zone or len(board.on_scene) == 1 or board.is_routine:
        return
    is_anyone_on_air = any(each.is_hazardous_atmosphere for each in board.in_zone.values())
    if not (is_anyone_on_air or board.incident.traits.has(Feature.BREATHING_AIR)):
        return
    if not any(
        unit.element
        and unit.element.position == RAPID_INTERVENTION
        and unit.status != CheckIn.Status.OUT_OF_SERVICE
        and unit.id not in board.in_zone
        for unit in board.on_scene
    ):
        message = "Crews are in the hazard zone, and no rapid intervention team is standing by."
        yield Finding(board.incident, message)


@board_advisory(
    "A crew's air is at or below the profile's limit. The crew should be relieved and sent to "
    "rehab.",
    CheckIn,
    ZoneEntry,
    code="low_air",
)
def low_air(board: Board) -> Findings:
    for unit in board.on_scene:
        if unit.air_psi is None or unit.air_psi > board.profile.low_air_psi:
            continue
        if unit.id in board.in_zone or unit.out_for != CheckIn.OutFor.REHAB:
            yield Finding(
                unit, f"{unit} has {unit.air_psi:,} psi. Relieve the crew and send it to rehab."
            )
