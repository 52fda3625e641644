"""Finds the table in a grid of cells, whether it came from text or from a worksheet."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from core.tables.columns import Headings
from core.tables.errors import TableError
from core.tables.limits import Limits, check_limit
from core.tables.table import Cell, Row, Table, filled, is_blank

Grid = Iterable[Sequence[Cell]]

LINES_TO_FIND_HEADER = 30
# A horizontal rule in a printed table, or a code fence around a pasted table.
RULE = re.compile(r"\s*(?:[-=_*+~]{3,}|```\w*)\s*")
TOTAL = re.compile(r"(grand )?totals?[\s:\d,.]*", re.IGNORECASE)
OVERFLOW = (
    "The row has more cells than the header. Put quotes around any value that has the separator."
)


class Line(NamedTuple):
    number: int
    cells: Sequence[Cell]


class HeaderScore(NamedTuple):
    """How much a line looks like the header. Higher is better."""

    known_headings: int
    filled_cells: int


def header_score(grid: Grid, headings: Headings) -> HeaderScore:
    """Rate a grid by its best line, in order to choose between separators or sheets."""
    top = islice(_lines(grid), LINES_TO_FIND_HEADER)
    return max((_score(line, headings) for line in top), default=HeaderScore(0, 0))


def read_grid(grid: Grid, headings: Headings, limits: Limits) -> Table:
    lines = _lines(grid)
    top = list(islice(lines, LINES_TO_FIND_HEADER))
    if not top:
        raise TableError("The file is empty.")
    header = max(top, key=lambda line: _score(line, headings))
    names = _column_names(header.cells)

    rows: list[Row] = []
    for number, cells in chain(top[top.index(header) + 1 :], lines):
        # Printed reports and joined files repeat their header.
        if cells == header.cells:
            continue
        defect = "" if all(map(is_blank, cells[len(names) :])) else OVERFLOW
        rows.append(Row(number, filled(zip(names, cells, strict=False)), defect=defect))
        check_limit(len(rows), limits.rows, "rows")
        check_limit(len(rows) * len(names), limits.cells, "cells")

    notes = []
    if rows and TOTAL.fullmatch(str(next(iter(rows[-1].cells.values()), ""))):
        notes.append(f"Row {rows.pop().number} is a total and was skipped.")
    in_use = {name for row in rows for name in row.cells}
    in_use.update(filled(zip(names, header.cells, strict=True)))
    return Table([name for name in names if name in in_use], rows, notes=notes)


def _lines(grid: Grid) -> Iterator[Line]:
    for number, cells in enumerate(grid, start=1):
        if not all(is_blank(each) or RULE.fullmatch(str(each)) for each in cells):
            yield Line(number, cells)


def _score(line: Line, headings: Headings) -> HeaderScore:
    return HeaderScore(headings.count_known(line.cells), sum(not is_blank(c) for c in line.cells))


def _column_names(header: Sequence[Cell]) -> list[str]:
    """Give blank and repeated headings unique names, so that they can be mapped."""
    seen: Counter[str] = Counter()
    names = []
    for position, cell in enumerate(header, start=1):
        name = " ".join(str(cell).split()) or f"column {position}"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names
