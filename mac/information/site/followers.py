"""Starts a new edition of the public site when anything on it changes, so no cache is stale."""

from core.journal.following import follows
from core.journal.models import Counter
from incidents.operations.closures.models import RoadClosure
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.information.releases.actions.publishing import PUBLIC_EDITION
from mac.information.site.models import PublicSite


@follows(PublicSite)
def show_settings(site: PublicSite) -> None:
    Counter.advance(PUBLIC_EDITION)


@follows(RoadClosure)
def show_closure(closure: RoadClosure) -> None:
    Counter.advance(PUBLIC_EDITION)


@follows(StatusBoard)
def show_board(board: StatusBoard) -> None:
    if board.can_be_public:
        Counter.advance(PUBLIC_EDITION)


@follows(BoardRow)
def show_row(row: BoardRow) -> None:
    show_board(row.board)
