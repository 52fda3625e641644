from core.corrections.dependents import struck_with, when_struck
from core.corrections.strike_terms import strikable
from core.corrections.striking import Strike, cannot_strike, ending
from mac.eoc.boards.links.actions import end_link, set_rows
from mac.eoc.boards.models import (
    MANAGE_BOARD,
    SHARE_BOARD,
    UPDATE_BOARD,
    BoardLink,
    BoardRow,
    StatusBoard,
)
from mac.eoc.staffing.models import Eoc


def _has_reports(board: StatusBoard) -> bool:
    return board.rows.exclude(reported_at=None).exists()


def _require_unused(strike: Strike, board: StatusBoard) -> None:
    if _has_reports(board):
        raise cannot_strike(f"{board} has rows that people entered.", "Retire it instead.")


@when_struck(StatusBoard, "eoc")
def _strike_if_unused(strike: Strike, board: StatusBoard, eoc: Eoc) -> None:
    if not _has_reports(board):
        strike.remove(board)


@when_struck(BoardLink, "rows")
def _take_off_link(strike: Strike, link: BoardLink, row: BoardRow) -> None:
    set_rows(strike.actor, link, list(link.rows.exclude(pk=row.pk)))


struck_with("board", BoardRow, BoardLink)

strikable(StatusBoard, by=MANAGE_BOARD, first=_require_unused)
strikable(BoardRow, by=SHARE_BOARD, or_author=UPDATE_BOARD)
strikable(BoardLink, by=SHARE_BOARD, first=ending(end_link))
