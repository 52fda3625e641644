"""How a board's cells are laid out in a file, so that an export can be imported again."""

from mac.eoc.boards.design.columns import Column, ColumnType

PLACE_PARTS, CONTACT_PARTS = ("latitude", "longitude"), ("phone", "email")


def parts_of(column: Column) -> dict[str, str]:
    """Return the heading of each part of a place or a contact. Other cells have no parts."""
    if column.type == ColumnType.CONTACT:
        return {"name": column.key} | {part: f"{column.key}_{part}" for part in CONTACT_PARTS}
    if column.type == ColumnType.PLACE:
        prefix = "" if column.key == "place" else f"{column.key}_"
        return {"text": column.key} | {part: prefix + part for part in PLACE_PARTS}
    return {}


def headings_of(column: Column) -> list[str]:
    return list(parts_of(column).values()) or [column.key]
