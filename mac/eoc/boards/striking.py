from core.corrections.dependents import struck_with, when_struck
from core.corrections.strike_terms import not_strikable, strikable
from core.corrections.striking import Strike, ending
from mac.eoc.boards.links.actions import end_link, set_rows
from mac.eoc.boards.models import (
    SHARE_BOARD,
    UPDATE_BOARD,
    BoardLink,
    BoardRow,
    StatusBoard,
)
from mac.eoc.staffing.models import Eoc


@when_struck(StatusBoard, "eoc")
def _strike_if_unused(strike: Strike, board: StatusBoard, eoc: Eoc) -> None:
    if not board.rows.exclude(reported_at=None).exists():
        strike.remove(board)


@when_struck(BoardLink, "rows")
def _take_off_link(strike: Strike, link: BoardLink, row: BoardRow) -> None:
    set_rows(strike.actor, link, list(link.rows.exclude(pk=row.pk)))


struck_with("board", BoardRow, BoardLink)

strikable(BoardRow, by=SHARE_BOARD, or_author=UPDATE_BOARD)
strikable(BoardLink, by=SHARE_BOARD, first=ending(end_link))

not_strikable(StatusBoard, because="Its journal would have no readers. Retire it.")
