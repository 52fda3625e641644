"""A file's rows, read by field."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from core.imports.report import Remark, Report
from core.problems import Invalid
from core.tables import numbers, times, values
from core.tables.columns import Headings
from core.tables.errors import CellError, TableError
from core.tables.limits import Limits
from core.tables.reading import read_table
from core.tables.table import Cell, Row, Table

T = TypeVar("T")
# Each file's name and content.
Files = Iterable[tuple[str, bytes]]


@dataclass
class Source:
    name: str
    table: Table
    columns: Mapping[str, str]
    report: Report
    # What each column's unambiguous cells show about how it is written.
    marks: dict[str, numbers.DecimalMark | None] = field(default_factory=dict)
    orders: dict[str, times.DateOrder | None] = field(default_factory=dict)

    def cells(self, name: str) -> Iterator[Cell]:
        return (row.cells.get(self.columns[name]) for row in self.table.rows)


@dataclass(frozen=True)
class Line:
    source: Source
    row: Row

    def text(self, name: str) -> str:
        return self._read(name, values.read_text) or ""

    def code(self, name: str, width: int) -> str:
        return self._read(name, lambda cell: values.read_code(cell, width=width)) or ""

    def flag(self, name: str) -> bool | None:
        return self._read(name, values.read_boolean)

    def number(self, name: str, units: Mapping[str, float] | None = None) -> float | None:
        def read(cell: Cell) -> float:
            source = self.source
            if name not in source.marks:
                delimiter = source.table.delimiter
                source.marks[name] = numbers.infer_decimal_mark(source.cells(name), delimiter)
            return numbers.read_number(cell, mark=source.marks[name], units=units)

        return self._read(name, read)

    def time(self, name: str, zone: str) -> datetime | None:
        def read(cell: Cell) -> datetime:
            if name not in self.source.orders:
                self.source.orders[name] = times.infer_date_order(self.source.cells(name))
            return times.read_time(cell, zone=ZoneInfo(zone), order=self.source.orders[name])

        return self._read(name, read)

    def remark(self, name: str | None, cause: str) -> Remark:
        column = self.source.columns.get(name, name) if name else None
        return Remark(self.source.name, self.row.number, column, cause)

    def warn(self, name: str | None, cause: str) -> None:
        self.source.report.warnings.append(self.remark(name, cause))

    def _read(self, name: str, read: Callable[[Cell], T]) -> T | None:
        cell = self.row.cells.get(self.source.columns.get(name, ""))
        try:
            return None if cell is None else read(cell)
        except CellError as error:
            raise Invalid(str(error), field=name) from error


def headings_for(aliases: Mapping[str, Any], mappings: Iterable[str]) -> Headings:
    pairs = [mapping.partition("=") for mapping in mappings]
    if not all(equals for _, equals, _ in pairs):
        raise Invalid("Write each mapping as FIELD=COLUMN.", field="map")
    try:
        return Headings(aliases, {name.strip(): column for name, _, column in pairs})
    except TableError as error:
        raise Invalid(str(error), field="map") from error


def read_lines(files: Files, headings: Headings, report: Report) -> Iterator[Line]:
    for name, content in files:
        try:
            table = read_table(content, headings, Limits())
            match = headings.match(table.columns)
            if not table.rows:
                raise TableError("The file has no rows.")
        except TableError as error:
            report.errors.append(Remark(name, None, None, str(error)))
            continue
        report.warnings += [Remark(name, None, None, note) for note in table.notes]
        report.unused_columns += [
            each for each in match.unused if each not in report.unused_columns
        ]
        source = Source(name, table, match.columns, report)
        yield from (Line(source, row) for row in table.rows)
