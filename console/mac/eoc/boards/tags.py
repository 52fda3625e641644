from django import template

from mac.eoc.boards.design.columns import ColumnType
from mac.eoc.boards.models import BoardRow
from mac.eoc.boards.rows.cells import cell_text

register = template.Library()


@register.filter
def public_preview(row: BoardRow) -> list[tuple[str, str, bool]]:
    """The label and text of each public cell, and whether it differs from what was approved."""
    lines = []
    for column in (each for each in row.board.shown_columns if each.is_public):
        value = row.cells.get(column.key)
        is_copied = bool(row.published_at) and column.type != ColumnType.STATUS
        is_changed = is_copied and value != row.published_cells.get(column.key)
        text = cell_text(column, value)
        if isinstance(value, dict) and value.keys() >= {"text", "latitude"}:
            text += f" (pinned at {value['latitude']:.5f}, {value['longitude']:.5f})"
        if text or is_changed:
            lines.append((column.label, text, is_changed))
    return lines


@register.filter
def is_pinned(row: BoardRow) -> bool:
    return row.cells.get("place", {}).get("latitude") is not None
