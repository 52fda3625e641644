from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.access.actor import Actor
from core.folding import fold_text
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid, TooLarge
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from mac.eoc.boards.access import right_to_add_boards
from mac.eoc.boards.design import ready_made
from mac.eoc.boards.design.columns import Choice, Column, ColumnType, new_key
from mac.eoc.boards.files.headings import headings_of
from mac.eoc.boards.models import MANAGE_BOARD, StatusBoard
from mac.eoc.boards.queries import Owner, board_of
from mac.eoc.boards.rows.actions import new_row
from mac.eoc.boards.rows.locating import Locator
from mac.eoc.boards.rows.publishing import unpublish_row

MAX_COLUMNS, MAX_CHOICES = 60, 40
NARROWEST_FIRST = StatusBoard.Circle.values[::-1]
# Files have these headings beside a board's own.
RESERVED_KEYS = {
    *("id", "board", "eoc", "incident", "external_id", "jurisdiction", "latitude", "longitude"),
    *("reported_at", "reported_by", "geometry", "lifeline", "name", "place"),
}


@action
def add_board(
    *, actor: Actor, scope: Owner, kind: str = StatusBoard.Kind.CUSTOM, **details: Any
) -> StatusBoard:
    """Add a board to an EOC or an incident: a ready-made `kind`, or your own with a `name`."""
    actor.authorize(right_to_add_boards(scope), scope)
    if kind == StatusBoard.Kind.CUSTOM and not details.get("name"):
        raise Invalid("Name the board, or choose a ready-made one.", field="name")
    _require_only_one(scope, kind)
    settings = ready_made.settings_of(kind) | {scope.subject_kind: scope}
    if isinstance(scope, Incident):
        require_open(scope)
        settings["updaters"] = StatusBoard.Circle.EVERYONE
    board = StatusBoard(**settings | details)
    board.updaters = _updaters_among_readers(board, details)
    writing.save(actor, board, "created", f"Board added: {board}")
    locator = Locator(board)
    for cells in ready_made.first_rows(kind):
        # Nobody has reported on these, so they have no author or age.
        row = new_row(board, cells, locator)
        writing.save(actor, row, "created", f"{board}: {row} added")
    return board


@action
def update_board(*, actor: Actor, board: StatusBoard, **changes: Any) -> StatusBoard:
    """Rename a board, or change when its rows turn stale or who may read and update it."""
    actor.authorize(MANAGE_BOARD, board)
    return writing.amend(
        actor, board, changes | {"updaters": _updaters_among_readers(board, changes)}
    )


@action
def retire_board(*, actor: Actor, board: StatusBoard) -> StatusBoard:
    """Put a board away with its rows, which stop counting and leave the public site.

    To start afresh for the next disaster, retire a board and add another of the same kind.
    """
    actor.authorize(MANAGE_BOARD, board)
    if board.retired_at:
        return board
    for row in board.rows.exclude(published_at=None):
        unpublish_row(actor=actor, board_row=row)
    board.retired_at = actor.now()
    return writing.save(actor, board, "retired", f"Board retired: {board}")


@action
def restore_board(*, actor: Actor, board: StatusBoard) -> StatusBoard:
    """Put a retired board back in use."""
    lock_scopes(board.owner_ref)
    actor.authorize(MANAGE_BOARD, board)
    if not board.retired_at:
        return board
    _require_only_one(board.owner, board.kind)
    board.retired_at = None
    return writing.save(actor, board, "restored", f"Board restored: {board}")


@action
def add_column(
    *,
    actor: Actor,
    board: StatusBoard,
    label: str,
    type: str = ColumnType.TEXT,
    choices: Sequence[Mapping[str, Any]] = (),
) -> StatusBoard:
    """Add a column at the end. A status column needs `choices`."""
    actor.authorize(MANAGE_BOARD, board)
    columns = board.all_columns
    if len(columns) >= MAX_COLUMNS:
        raise TooLarge(f"A board can have at most {MAX_COLUMNS} columns.", field="label")
    key = new_key(label, RESERVED_KEYS.union(*map(headings_of, columns)))
    if type == ColumnType.PLACE and not board.column("place"):
        # A file's latitude and longitude go to the column with this key.
        key = "place"
    column = _with_choices(Column(key, label, str(type)), choices)
    return _save_columns(actor, board, [*columns, column], f"column {label} added")


@action
def change_column(
    *,
    actor: Actor,
    board: StatusBoard,
    key: str,
    position: int | None = None,
    choices: Sequence[Mapping[str, Any]] | None = None,
    **changes: Any,
) -> StatusBoard:
    """Rename, move, retire or restore a column, or change its choices. No cell is lost.

    A choice that you leave out is retired, and the rows that have it keep it.
    """
    actor.authorize(MANAGE_BOARD, board)
    columns, before = board.all_columns, board.column(key)
    if before is None:
        raise Invalid(f"{board} has no column “{key}”.", field="key")
    column = replace(before, **changes)
    if column.is_retired and key in ready_made.essential_keys(board):
        raise Invalid(
            f"Rows are named or counted by {before.label}, so it cannot be retired.",
            field="is_retired",
        )
    if choices is not None:
        column = _with_choices(column, choices)
    index = columns.index(before)
    del columns[index]
    columns.insert(index if position is None else position - 1, column)
    if columns == board.all_columns:
        return board
    return _save_columns(actor, board, columns, f"column {before.label} changed")


def _with_choices(column: Column, given: Sequence[Mapping[str, Any]]) -> Column:
    if (column.type == ColumnType.STATUS) != bool(given):
        raise Invalid("A status column needs choices, and no other type has any.", field="choices")
    by_label = {fold_text(each.label): each for each in column.choices}
    kept: dict[str, Choice] = {}
    for each in given:
        known = column.choice(each.get("value")) or by_label.get(fold_text(each["label"]))
        taken = {*kept, *(choice.value for choice in column.choices)}
        choice = known or Choice(new_key(each["label"], taken), each["label"])
        if choice.value in kept or _has_label(list(kept.values()), each["label"]):
            raise Invalid(f"“{each['label']}” is listed twice.", field="choices")
        kept[choice.value] = replace(choice, **{**each, "value": choice.value, "is_retired": False})
    dropped = [replace(each, is_retired=True) for each in column.choices if each.value not in kept]
    if len(kept) + len(dropped) > MAX_CHOICES:
        raise TooLarge(f"A column can have at most {MAX_CHOICES} choices.", field="choices")
    return replace(column, choices=(*kept.values(), *dropped))


def _has_label(others: Sequence[Choice | Column], label: str) -> bool:
    return any(fold_text(each.label) == fold_text(label) for each in others)


def _save_columns(
    actor: Actor, board: StatusBoard, columns: list[Column], summary: str
) -> StatusBoard:
    for index, column in enumerate(columns):
        if _has_label(columns[:index], column.label):
            raise Conflict(
                f"{board} already has a column named {column.label}.",
                code="already_exists",
                field="label",
                next_step="Choose another name, or restore that column if it is retired.",
            )
    board.columns = [each.as_json() for each in columns]
    return writing.save(actor, board, "updated", f"{board}: {summary}")


def _require_only_one(owner: Owner, kind: str) -> None:
    if kind != StatusBoard.Kind.CUSTOM and (existing := board_of(owner, kind)):
        raise Conflict(
            f"{owner} already has {existing}.",
            code="already_exists",
            field="kind",
            next_step="Use that board, or retire it first.",
        )


def _updaters_among_readers(board: StatusBoard, given: Mapping[str, Any]) -> str:
    """Narrowing the readers narrows the updaters, who could otherwise still read the board."""
    circles = [given.get("readers", board.readers), given.get("updaters", board.updaters)]
    return str(min(circles, key=NARROWEST_FIRST.index))
