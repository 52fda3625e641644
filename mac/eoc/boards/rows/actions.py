from collections.abc import Mapping, Sequence
from datetime import datetime
from textwrap import shorten
from typing import Any

from agencies.jurisdictions.models import Jurisdiction
from core.access.actor import Actor
from core.folding import fold_text
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.wording import listed
from incidents.base.incident.rules import require_open
from mac.eoc.boards.design.columns import NAME, STATUS, Column, ColumnType
from mac.eoc.boards.models import UPDATE_BOARD, BoardRow, StatusBoard
from mac.eoc.boards.rows.cells import MAX_NAME, cell_text, pinned, read_cell, read_cells
from mac.eoc.boards.rows.locating import Locator

SEARCHED = {ColumnType.TEXT, ColumnType.PLACE, ColumnType.CONTACT}


@action
def add_row(
    *, actor: Actor, board: StatusBoard, cells: Mapping[str, Any], **details: Any
) -> BoardRow:
    """Add a row. Its status starts as the board's first, unless you give one."""
    actor.authorize(UPDATE_BOARD, board)
    require_in_use(board)
    row = new_row(board, read_cells(board, cells), **details)
    return save_new_row(actor, row)


def new_row(
    board: StatusBoard, cells: Mapping[str, Any], locator: Locator | None = None, **details: Any
) -> BoardRow:
    """Build a row from cells that have been validated."""
    row = BoardRow(board=board, **details)
    first = next(each.value for each in board.statuses if not each.is_retired)
    set_cells(row, {**pinned(board, cells), STATUS: cells.get(STATUS) or first})
    if row.jurisdiction_id is None:
        _locate(row, locator)
    return row


def save_new_row(actor: Actor, row: BoardRow) -> BoardRow:
    _note_report(actor, row, row.cells)
    return writing.save(actor, row, "created", f"{row.board}: {row} added")


@action
def update_row(
    *,
    actor: Actor,
    board_row: BoardRow,
    cells: Mapping[str, Any] | None = None,
    cells_read: Mapping[str, Any] | None = None,
    jurisdiction: Jurisdiction | None = None,
) -> BoardRow:
    """Change the cells that you send, and no others. Null empties a cell.

    If a cell has been reported since `occurred_at`, it keeps that newer value, and yours is listed
    in `late_cells`.
    """
    actor.authorize(UPDATE_BOARD, board_row)
    require_in_use(board_row.board)
    values = pinned(board_row.board, read_cells(board_row.board, cells or {}))
    _require_unchanged(actor, board_row, values, cells_read or {})
    return report_cells(actor, board_row, values, jurisdiction)


def report_cells(
    actor: Actor,
    row: BoardRow,
    cells: Mapping[str, Any],
    jurisdiction: Jurisdiction | None = None,
    locator: Locator | None = None,
) -> BoardRow:
    """Apply cells that have been validated, to a row that is locked."""
    if not (cells or jurisdiction):
        return row
    fresh = {key: value for key, value in cells.items() if not is_superseded(actor, row, key)}
    late = {k: v for k, v in cells.items() if k not in fresh and v != row.cells.get(k)}
    changed = {key: value for key, value in fresh.items() if value != row.cells.get(key)}
    point, changes = (row.latitude, row.longitude), describe_cells(row.board, changed)
    set_cells(row, changed)
    if jurisdiction and jurisdiction.id != row.jurisdiction_id:
        row.jurisdiction = jurisdiction
        changes.append(f"in {jurisdiction}")
    elif not jurisdiction and point != (row.latitude, row.longitude):
        _locate(row, locator)
    if fresh or changes:
        _note_report(actor, row, fresh)
        verb = "updated" if changes else "confirmed"
        writing.save(actor, row, verb, f"{row}: {'; '.join(changes) or 'no change'}")
    if late:
        source = {"at": actor.now().isoformat(), "by": actor.responsible_name}
        row.late_cells |= {key: {"value": value, **source} for key, value in late.items()}
        writing.note_late_report(actor, row, f"{row}: {'; '.join(describe_cells(row.board, late))}")
    return row


@action
def confirm_row(*, actor: Actor, board_row: BoardRow) -> BoardRow:
    """Report that nothing has changed, so that the row is no longer stale."""
    actor.authorize(UPDATE_BOARD, board_row)
    require_in_use(board_row.board)
    # A confirmation that was waiting offline says nothing of the values reported since.
    if board_row.reported_at and actor.now() < board_row.reported_at:
        return board_row
    board_row.late_cells = {}
    _note_report(actor, board_row, {})
    return writing.save(actor, board_row, "confirmed", f"{board_row}: no change")


@action
def update_rows(
    *, actor: Actor, board: StatusBoard, rows: Sequence[BoardRow], **changes: Any
) -> StatusBoard:
    """Set the same `cells` in several rows. With no `cells`, confirm that they have not changed."""
    actor.authorize(UPDATE_BOARD, board)
    require_rows_of(board, rows)
    for row in rows:
        if changes.get("cells"):
            update_row(actor=actor, board_row=row, **changes)
        else:
            confirm_row(actor=actor, board_row=row)
    return board


def require_rows_of(board: StatusBoard, rows: Sequence[BoardRow]) -> None:
    if stray := next((each for each in rows if each.board_id != board.id), None):
        raise Invalid(f"{stray} is not on {board}.", field="rows")


def require_in_use(board: StatusBoard) -> None:
    if board.retired_at:
        raise Conflict(f"{board} has been retired.", next_step="Ask a manager to restore it.")
    if board.incident:
        require_open(board.incident)


def set_cells(row: BoardRow, cells: Mapping[str, Any]) -> None:
    """Change cells, along with the fields that are copied from them."""
    row.cells = {key: value for key, value in {**row.cells, **cells}.items() if value is not None}
    columns = row.board.all_columns
    texts = {e.key: cell_text(e, row.cells.get(e.key)) for e in columns if e.type in SEARCHED}
    naming = NAME if NAME in texts else "place"
    for needed in (each for each in columns if each.key in {naming, STATUS}):
        if needed.key not in row.cells:
            raise Invalid(f"{needed.label}: This is required.", field=f"cells.{needed.key}")
    row.name, row.status = texts[naming][:MAX_NAME], row.cells[STATUS]
    row.words = fold_text(" ".join(filter(None, texts.values())))
    places = (row.cells.get(each.key, {}) for each in columns if each.type == ColumnType.PLACE)
    point: dict[str, float] = next((each for each in places if "latitude" in each), {})
    row.latitude, row.longitude = point.get("latitude"), point.get("longitude")


def _locate(row: BoardRow, locator: Locator | None) -> None:
    row.jurisdiction_id = (locator or Locator(row.board)).jurisdiction_at(
        row.latitude, row.longitude
    )


def is_superseded(actor: Actor, row: BoardRow, key: str) -> bool:
    reported = row.cell_times.get(key)
    return bool(actor.occurred_at and reported) and actor.now() < datetime.fromisoformat(reported)


def _note_report(actor: Actor, row: BoardRow, cells: Mapping[str, Any]) -> None:
    now = actor.now()
    row.cell_times |= dict.fromkeys(cells, now.isoformat())
    row.late_cells = {key: late for key, late in row.late_cells.items() if key not in cells}
    if row.reported_at is None or row.reported_at <= now:
        row.reported_at, row.reported_by = now, actor.responsible_name


def describe_cells(board: StatusBoard, cells: Mapping[str, Any]) -> list[str]:
    columns = [each for each in board.all_columns if each.key in cells]
    zone = board.time_zone if any(each.type == ColumnType.TIME for each in columns) else "UTC"
    texts = {each: cell_text(each, cells[each.key], zone) or "emptied" for each in columns}
    return [f"{each.label}: {shorten(text, 200, placeholder='…')}" for each, text in texts.items()]


def _require_unchanged(
    actor: Actor, row: BoardRow, sent: Mapping[str, Any], read: Mapping[str, Any]
) -> None:
    """Refuse to replace a value that the sender never saw. A late value replaces nothing."""
    unseen = [
        each
        for each in row.board.all_columns
        if each.key in sent.keys() & read.keys()
        and each.type != ColumnType.PHOTO
        and row.cells.get(each.key) != sent[each.key]
        and not _was_read(row, each, read[each.key])
        and not is_superseded(actor, row, each.key)
    ]
    if unseen:
        saved = describe_cells(row.board, {each.key: row.cells.get(each.key) for each in unseen})
        raise Conflict(
            f"Someone has changed {listed(each.label for each in unseen)} since you started, so "
            f"yours was not saved. It now reads “{'; '.join(saved)}”.",
            code="edit_conflict",
            field=f"cells.{unseen[0].key}",
            next_step="Compare the two, and then save the one that you want.",
            conflicts=[
                {"field": f"cells.{e.key}", "saved": row.cells.get(e.key), "sent": sent[e.key]}
                for e in unseen
            ],
        )


def _was_read(row: BoardRow, column: Column, value: Any) -> bool:
    """A device that was offline remembers the words that it sent, and not the point they got."""
    saved, seen = row.cells.get(column.key), read_cell(column, value)
    return bool(saved == seen or saved == pinned(row.board, {column.key: seen})[column.key])
