"""Showing a row to the public. Its words are copied, so a later edit waits for approval."""

from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from mac.eoc.boards.design.columns import ColumnType
from mac.eoc.boards.models import PUBLISH_ROWS, BoardRow
from mac.eoc.boards.rows.actions import require_in_use


def words_to_publish(row: BoardRow) -> dict[str, Any]:
    """A status is left out, because it can only be one of the board's own choices."""
    return {
        each.key: row.cells[each.key]
        for each in row.board.shown_columns
        if each.is_public and each.type != ColumnType.STATUS and each.key in row.cells
    }


def has_unpublished_words(row: BoardRow) -> bool:
    return bool(row.published_at) and words_to_publish(row) != row.published_cells


@action
def publish_row(
    *, actor: Actor, board_row: BoardRow, reviewed: dict[str, Any] | None = None
) -> BoardRow:
    """Show a shelter or a point of distribution to the public, or approve its changed words.

    Its statuses stay current on the public site. Its other public cells stay as they are now.
    """
    actor.authorize(PUBLISH_ROWS, board_row)
    require_in_use(board_row.board)
    if not board_row.board.can_be_public:
        raise Conflict(
            "Only an EOC's shelters and points of distribution can be shown to the public.",
            next_step="Write a release instead.",
        )
    words = words_to_publish(board_row)
    if reviewed is not None and reviewed != words:
        raise Conflict(
            f"{board_row} has changed since you read it, so it was not published.",
            code="changed_meanwhile",
            field="reviewed",
            next_step="Read it again, and then publish it.",
        )
    board_row.published_cells, board_row.published_at = words, actor.now()
    return writing.save(actor, board_row, "published", f"{board_row}: shown to the public")


@action
def unpublish_row(*, actor: Actor, board_row: BoardRow) -> BoardRow:
    """Take a row off the public site."""
    actor.authorize(PUBLISH_ROWS, board_row)
    if board_row.published_at is None:
        return board_row
    board_row.published_cells, board_row.published_at = {}, None
    return writing.save(actor, board_row, "unpublished", f"{board_row}: no longer public")
