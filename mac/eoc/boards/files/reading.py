"""Reading a board's cells from a line of a file."""

import re
from collections.abc import Iterable
from typing import Any

from core.imports import kinds
from core.imports.entries import POINT_COLUMNS, point_in, without_blanks
from core.imports.lines import Line
from core.problems import Invalid
from core.tables.columns import fold
from mac.eoc.boards.design.columns import NAME, STATUS, Column, ColumnType
from mac.eoc.boards.files.headings import PLACE_PARTS, parts_of

# What other systems call the ready-made columns.
ALIASES = {
    "name": ["shelter name", "facility name", "site name", "location name"],
    "status": ["shelter status", "damage", "damage level", "damage category", "degree"],
    "place": ["address", "site address", "street address", "address 1", "location"],
    "occupancy": ["population", "total population", "occupants"],
    "capacity": ["evacuation capacity"],
    "pets": ["pet friendly", "pets allowed"],
    "accessibility": ["accessible", "ada", "ada compliant", "wheelchair accessible"],
    "contact_phone": ["phone"],
    "contact_email": ["email"],
    "notes": ["comments", "remarks"],
}
SYNONYMS = {
    **dict.fromkeys(["y", "true"], "yes"),
    **dict.fromkeys(["n", "false"], "no"),
    **dict.fromkeys(["none", "undamaged", "unaffected"], "nodamage"),
    **{f"{degree}damage": degree for degree in ["major", "minor"]},
}
PERCENT_RANGE = re.compile(r"\([^()]{0,20}%\)$")
MATCHED_BY_NAME = (
    "Classes such as “{example}” are percentages, not FEMA's degrees of damage. Each was given the "
    "degree of the same name, and is kept in the notes of a new row. Check before you report them."
)


def file_columns(columns: Iterable[Column]) -> dict[str, kinds.Column]:
    found = {}
    for column in (each for each in columns if each.type != ColumnType.PHOTO):
        choices = ", ".join(each.label for each in column.offered)
        meaning = f"{column.label}: {choices}." if choices else f"{column.label}."
        found[column.key] = kinds.Column(meaning, [column.label, *ALIASES.get(column.key, ())])
        for part, heading in list(parts_of(column).items())[1:]:
            usual = kinds.Column(f"{column.label}: {part}.", ALIASES.get(heading, ()))
            found[heading] = POINT_COLUMNS.get(heading, usual)
    return found


def cell_in(line: Line, column: Column, zone: str, *, has_geometry: bool) -> Any:
    """Return a cell as the API takes it. A feature's point goes to the column `has_geometry`."""
    key, parts = column.key, parts_of(column)
    match column.type:
        case ColumnType.STATUS:
            return _choice_in(line, column)
        case ColumnType.NUMBER:
            return line.number(key, {"$": 1})
        case ColumnType.TIME:
            return line.time(key, zone)
        case ColumnType.CONTACT:
            return without_blanks({part: line.known(name) for part, name in parts.items()}) or None
        case ColumnType.PLACE:
            given = {part: line.number(parts[part]) for part in PLACE_PARTS if key != "place"}
            point = point_in(line) if has_geometry else {}
            return without_blanks({"text": line.known(key)}) | point | without_blanks(given) or None
        case ColumnType.PHOTO:
            return None
    return line.key(key) if key == NAME else line.prose(key)


def percent_class(line: Line) -> str:
    """Return the line's status if it is a class such as CAL FIRE's "Major (26-50%)"."""
    return text if PERCENT_RANGE.search(text := line.text(STATUS)) else ""


def _choice_in(line: Line, column: Column) -> str | None:
    if not (text := line.text(column.key)):
        return None
    meanings = {fold(word): e.value for e in column.choices for word in (e.value, e.label)}
    plain = fold(PERCENT_RANGE.sub("", text))
    if value := meanings.get(fold(text)) or meanings.get(SYNONYMS.get(plain, plain)):
        if plain != fold(text) and fold(text) not in meanings:
            line.source.note(MATCHED_BY_NAME, example=text)
        return value
    if column.key == STATUS and line.known(STATUS):
        # Ignoring it would put the row in the wrong total.
        choices = ", ".join(each.label for each in column.offered)
        raise Invalid(f"“{text}” is not one of: {choices}.", field=STATUS)
    return line.choice(column.key, meanings)
