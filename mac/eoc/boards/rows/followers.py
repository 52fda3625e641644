"""Starts a new edition of the public site when a board that can be shown on it changes."""

from core.journal.following import follows
from core.journal.models import Counter
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.information.releases.actions.publishing import PUBLIC_EDITION


@follows(StatusBoard)
def show_board(board: StatusBoard) -> None:
    if board.can_be_public:
        Counter.advance(PUBLIC_EDITION)


@follows(BoardRow)
def show_row(row: BoardRow) -> None:
    show_board(row.board)
