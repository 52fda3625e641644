from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

# Text, or whatever type a workbook or a JSON document gave the value.
Cell = object
GeoJSON = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Row:
    """`number` is the spreadsheet row number, or a JSON record's position starting from 1."""

    number: int
    cells: Mapping[str, Cell]
    geometry: GeoJSON | None = None
    defect: str = ""


@dataclass
class Table:
    """`notes` tell the user what was assumed or left out while reading."""

    columns: Sequence[str]
    rows: Sequence[Row]
    delimiter: str = ""
    is_workbook: bool = False
    notes: list[str] = field(default_factory=list)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def filled(cells: Iterable[tuple[str, Cell]]) -> dict[str, Cell]:
    """Drop blank cells, so that every format represents "no value" in the same way."""
    return {
        column: cell.strip() if isinstance(cell, str) else cell
        for column, cell in cells
        if not is_blank(cell)
    }
