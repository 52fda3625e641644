"""Reads numbers with any thousands separator, and with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Iterable, Mapping
from enum import StrEnum

from core.tables.errors import CellError
from core.tables.table import Cell
from core.tables.values import read_text


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _notation(decimal: str, groups: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?P<sign>[-+]?)(?=[{decimal}]?\d)"
        rf"(?P<whole>[1-9]\d{{0,2}}(?:[{groups} '\u2019]\d{{3}})+|\d*)"
        rf"(?:[{decimal}](?P<fraction>\d*))?(?P<exponent>[eE][-+]?\d+)? ?(?P<unit>\D*)"
    )


NOTATIONS = {DecimalMark.POINT: _notation(".", ","), DecimalMark.COMMA: _notation(",", ".")}


def infer_decimal_mark(cells: Iterable[Cell], delimiter: str) -> DecimalMark | None:
    """Learn the mark from numbers that can be read only one way. None means it is not known."""
    readings = (_readings(read_text(cell)) for cell in cells if isinstance(cell, str))
    shown = {mark for reading in readings if len(reading) == 1 for mark in reading}
    if shown:
        return shown.pop() if len(shown) == 1 else None
    # Spreadsheets use semicolon delimiters in the locales that may use a decimal comma.
    return None if delimiter == ";" else DecimalMark.POINT


def read_number(
    cell: Cell, *, mark: DecimalMark | None, units: Mapping[str, float] | None = None
) -> float:
    """Read a number. `units` maps each lowercase unit that may follow it to a conversion factor."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = read_text(cell)
    readings = _readings(text)
    if not readings:
        raise CellError(f"“{text}” is not a number.")
    meanings = {readings[mark]} if mark in readings else set(readings.values())
    if len(meanings) > 1:
        low, high = sorted(number for number, _ in meanings)
        raise CellError(
            f"“{text}” could be {low:g} or {high:g}. "
            "Set the decimal mark (--decimal-mark) to point or comma."
        )
    number, unit = meanings.pop()
    factors = {"": 1.0, **(units or {})}
    if unit not in factors:
        raise CellError(
            f"“{text}” has a unit that is not accepted here. Convert the value, or remove the unit."
        )
    return number * factors[unit]


def _readings(text: str) -> dict[DecimalMark, tuple[float, str]]:
    """Return the number and unit for each decimal mark under which the text is valid."""
    readings = {}
    for mark, notation in NOTATIONS.items():
        if parts := notation.fullmatch(text.replace("\N{MINUS SIGN}", "-")):
            whole = re.sub(r"\D", "", parts["whole"])
            sign, fraction, exponent = (parts[p] or "" for p in ("sign", "fraction", "exponent"))
            number = float(f"{sign}{whole}.{fraction}{exponent}")
            if math.isfinite(number):
                readings[mark] = number, parts["unit"].casefold().strip(" .")
    return readings
