from datetime import timedelta

from core.rules.advisories import Due, Finding, Findings
from core.wording import listed
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_clock
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement


@board_clock(
    "An emergency has not been acknowledged by command and each affected supervisor within the "
    "profile's time limit.",
    Emergency,
    EmergencyAcknowledgement,
    code="emergency_unacknowledged",
)
def emergency_unacknowledged(board: Board) -> Findings:
    wait = timedelta(minutes=board.profile.emergency_minutes)
    for each in board.emergencies:
        if each.awaiting or not each.acknowledgements.exists():
            awaited = listed((one["name"] for one in each.awaiting), 10) or "anyone"
            due = Due(each.started_at + wait, f"The {each} should be acknowledged")
            yield Finding(each, f"The {each} has not been acknowledged by {awaited}.", due)
