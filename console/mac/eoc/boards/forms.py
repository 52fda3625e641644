from collections.abc import Mapping
from typing import Any

from console.forms.catalog import Condition, Form
from console.forms.fields import Field
from console.frame.rights import Rights
from console.mac.eoc.boards.row_forms import RowForm
from core.access.policy import Viewer
from core.records import Scope
from mac.eoc.boards.access import right_to_add_boards
from mac.eoc.boards.design import ready_made
from mac.eoc.boards.design.columns import Choice, Color
from mac.eoc.boards.links.actions import MAX_ROWS
from mac.eoc.boards.models import (
    MANAGE_BOARD,
    PUBLISH_ROWS,
    SHARE_BOARD,
    UPDATE_BOARD,
    BoardLink,
    BoardRow,
    StatusBoard,
)
from mac.eoc.boards.queries import Owner, boards_of
from mac.eoc.boards.rows.publishing import has_unpublished_words, words_to_publish

STALE = Field(
    "stale_minutes",
    "Rows turn stale after",
    "Such as 90 min or 12 hours. Leave it blank if they never do.",
)
CHOICES = Field(
    "choices",
    help="To stop offering a choice, erase it. The rows that have it keep it.",
    control="statuses",
    options=lambda viewer, board: Color.choices,
)
BLANK_CHOICES = [Choice("", "")] * 3
PARTNER = Field("partner", "Partner", "Their updates are logged under this name.")
CAN_ADD = Field("can_add_rows", "They can add rows of their own")


def while_in_use(right: str) -> Condition:
    def is_offered(rights: Rights, record: Any) -> bool:
        board = getattr(record, "board", record)
        return rights.may(right, board) and board.is_in_use

    return is_offered


def _may_add_boards(rights: Rights, owner: Any) -> bool:
    return (
        isinstance(owner, Owner)
        and getattr(owner, "is_open", True)
        and rights.may(right_to_add_boards(owner), owner)
    )


def _kinds_to_add(viewer: Viewer, owner: Any) -> list[tuple[str, str]]:
    had = set(boards_of(owner).values_list("kind", flat=True)) if isinstance(owner, Owner) else ()
    missing = [(each.value, each.label) for each in ready_made.KINDS if each not in had]
    return [(StatusBoard.Kind.CUSTOM, "A name, a status and notes"), *missing]


def _column_values(board: StatusBoard, given: Mapping[str, Any]) -> dict[str, Any]:
    column = board.column(given.get("key", ""))
    return {"label": column.label, "choices": [*column.offered, *BLANK_CHOICES]} if column else {}


def _rows_to_share(viewer: Viewer, record: StatusBoard | BoardLink) -> list[tuple[Any, str]]:
    """A link's own rows come first, so that a long board cannot push them out of the list."""
    own = list(record.rows.values_list("id", "name")) if isinstance(record, BoardLink) else []
    board = record.board if isinstance(record, BoardLink) else record
    newest = board.rows.order_by("-created_at").values_list("id", "name")[:MAX_ROWS]
    return list(dict([*own, *sorted(newest, key=lambda each: each[1])]).items())


def _may_share(rights: Rights, record: Any) -> bool:
    incident = getattr(record, "board", record).incident
    return while_in_use(SHARE_BOARD)(rights, record) and not (incident and incident.is_restricted)


def _may_publish(rights: Rights, row: BoardRow) -> bool:
    is_due = row.published_at is None or has_unpublished_words(row)
    return row.board.can_be_public and is_due and while_in_use(PUBLISH_ROWS)(rights, row)


ROWS = Field("rows", "Their rows", control="choices", options=_rows_to_share, may_be_empty=True)

Form(
    "add-board",
    "New board for {record}",
    calls="boards",
    about=Scope,
    offered_to=_may_add_boards,
    fields=[
        Field("name", help="A ready-made board can keep its own."),
        Field("kind", "Start with", options=_kinds_to_add),
    ],
    button="Add a board",
    then="/boards/{id}/",
)
Form(
    "edit-board",
    "Settings of {record}",
    calls="boards/edit",
    about=StatusBoard,
    offered_to=MANAGE_BOARD,
    fields=[
        Field("name"),
        STALE,
        Field("readers", "Who can read it"),
        Field("updaters", "Who can update it"),
    ],
    button="Save",
)
Form(
    "retire-board",
    "Retire {record}",
    calls="boards/retire",
    about=StatusBoard,
    offered_to=lambda rights, board: rights.may(MANAGE_BOARD, board) and not board.retired_at,
    intro="Its rows are kept, but they leave totals, reports and the public site, and its partner "
    "links stop working. You can restore it, or add an empty board of the same kind.",
    button="Retire",
    is_destructive=True,
)
Form(
    "restore-board",
    "Restore {record}",
    calls="boards/restore",
    about=StatusBoard,
    offered_to=lambda rights, board: rights.may(MANAGE_BOARD, board) and bool(board.retired_at),
    button="Restore",
)
Form(
    "add-column",
    "New column on {record}",
    calls="boards/add-column",
    about=StatusBoard,
    offered_to=MANAGE_BOARD,
    fields=[Field("label", "Name", is_narrow=True), Field("type", is_narrow=True), CHOICES],
    initial=lambda viewer, board: {"type": "text", "choices": BLANK_CHOICES * 2},
    button="Add a column",
)
for name, fields in [("rename-column", []), ("edit-status-column", [CHOICES])]:
    Form(
        name,
        "Column of {record}",
        calls="boards/change-column",
        about=StatusBoard,
        offered_to=MANAGE_BOARD,
        fields=[Field("label", "Name", required=True), *fields],
        initial_for=_column_values,
        replaces=["columns"],
        button="Save",
    )
Form(
    "arrange-column",
    "{label}",
    calls="boards/change-column",
    about=StatusBoard,
    offered_to=MANAGE_BOARD,
    button="Move",
)

ADD_ROW = RowForm(
    "add-row",
    "Add to {record}",
    calls="board-rows",
    about=StatusBoard,
    offered_to=while_in_use(UPDATE_BOARD),
    button="Add",
    queued=True,
)
UPDATE_ROW = RowForm(
    "update-row",
    "Update {record}",
    calls="board-rows/edit",
    about=BoardRow,
    offered_to=while_in_use(UPDATE_BOARD),
    button="Save",
    queued=True,
)
Form(
    "move-row",
    "Jurisdiction of {record}",
    calls="board-rows/edit",
    about=BoardRow,
    offered_to=while_in_use(UPDATE_BOARD),
    fields=[Field("jurisdiction", lookup="jurisdictions", required=True)],
    button="Save",
)
Form(
    "publish-row",
    "Show {record} to the public",
    calls="board-rows/publish",
    about=BoardRow,
    offered_to=_may_publish,
    preview="boards/publishing.html",
    fixed=lambda row: {"reviewed": words_to_publish(row)},
    button="Publish",
)
Form(
    "unpublish-row",
    "Take {record} off the public site",
    calls="board-rows/unpublish",
    about=BoardRow,
    offered_to=lambda rights, row: bool(row.published_at) and rights.may(PUBLISH_ROWS, row),
    intro="The public will no longer see it. To tell them that it has closed, change its status.",
    button="Unpublish",
)

Form(
    "open-partner-link",
    "Partner link for {record}",
    calls="board-links",
    about=StatusBoard,
    offered_to=_may_share,
    intro="Anyone who has the link can read and update its rows, with no account.",
    fields=[PARTNER, ROWS, CAN_ADD, Field("expires_at", "Expires", "By default, in seven days.")],
    button="Make a link",
    then="/board-links/{id}/",
)
Form(
    "edit-partner-link",
    "{record}",
    calls="board-links/edit",
    about=BoardLink,
    offered_to=lambda rights, link: _may_share(rights, link) and not link.ended_at,
    fields=[PARTNER, ROWS, CAN_ADD, Field("expires_at", "Expires")],
    initial=lambda viewer, link: {"rows": [str(each.id) for each in link.rows.all()]},
    button="Save",
)
Form(
    "revoke-partner-link",
    "Revoke: {record}",
    calls="board-links/end",
    about=BoardLink,
    offered_to=lambda rights, link: rights.may(SHARE_BOARD, link) and not link.ended_at,
    intro="The link will stop working for good. What the partner entered stays.",
    button="Revoke",
    is_destructive=True,
)
