"""Decorators for rules that check the board. After an action, they share one loaded board."""

from collections.abc import Callable
from functools import partial, wraps

from core.journal.work import current_work
from core.records import Record
from core.rules.advisories import Findings, advisory
from core.rules.catalog import RuleKind
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board

Check = Callable[[Board], Findings]


def shared_board(incident: Incident) -> Board:
    return current_work().read_once((Board, incident.id), lambda: Board(incident))


def board_advisory(
    summary: str, *following: type[Record], kind: RuleKind = RuleKind.ADVISORY, code: str = ""
) -> Callable[[Check], Check]:
    def make_rule(check: Check) -> Check:
        @wraps(check)
        def check_incident(incident: Incident) -> Findings:
            if not incident.is_open:
                return []
            return check(shared_board(incident))

        followed: list[type[Record]] = [Incident, *following]
        advisory(summary, within=Incident, following=followed, kind=kind, code=code)(check_incident)
        return check

    return make_rule


board_clock = partial(board_advisory, kind=RuleKind.CLOCK)
