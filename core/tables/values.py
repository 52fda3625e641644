"""Reads text, codes and yes or no from a cell."""

import re
import unicodedata

from core.tables.errors import CellError
from core.tables.table import Cell

INVISIBLE = re.compile("[\0\u200b\u200e\u200f\ufeff]")
DIGITS = re.compile(r"'?(\d+)(?:[.,]0+)?", re.ASCII)
YES = {"yes", "y", "true", "t", "1", "x"}
NO = {"no", "n", "false", "f", "0"}
PLACEHOLDERS = {
    "-",
    "--",
    "?",
    "n/a",
    "#n/a",
    "na",
    "nan",
    "none",
    "null",
    "<null>",
    "tbd",
    "unknown",
}


def read_text(cell: Cell) -> str:
    if isinstance(cell, list):
        return ", ".join(map(read_text, cell))
    # Workbooks store every number as a float.
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(_cleaned(cell).split())


def read_prose(cell: Cell) -> str:
    """Read text, keeping its line breaks."""
    if not isinstance(cell, str):
        return read_text(cell)
    return re.sub(r"\r\n?", "\n", _cleaned(cell)).strip()


def is_placeholder(cell: Cell) -> bool:
    """Return whether the cell is a placeholder for an unknown value, such as "N/A"."""
    return isinstance(cell, str) and cell.casefold() in PLACEHOLDERS


def read_code(cell: Cell, *, width: int) -> str:
    """Read a numeric code, restoring the leading zeros that a spreadsheet removed."""
    text = read_text(cell)
    return digits[1].zfill(width) if (digits := DIGITS.fullmatch(text)) else text


def read_boolean(cell: Cell) -> bool:
    text = read_text(cell)
    if text.casefold() not in YES | NO:
        raise CellError(f"“{text}” is neither yes nor no.")
    return text.casefold() in YES


def _cleaned(cell: Cell) -> str:
    return unicodedata.normalize("NFC", INVISIBLE.sub("", str(cell)))
