"""A file's rows, read by field."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TypeVar
from uuid import UUID
from zoneinfo import ZoneInfo

from core.imports.report import Remark, Report
from core.problems import Invalid
from core.tables import numbers, times, values
from core.tables.columns import fold
from core.tables.errors import CellError
from core.tables.numbers import DecimalMark
from core.tables.table import Cell, Row, Table
from core.tables.times import DateOrder

T = TypeVar("T")

# Some programs write an unknown time as zero, which is read as the start of 1970 or as year 1.
PLAUSIBLE_YEARS = range(1971, 2200)
FRACTIONS = "No value in {column} is above 1, so the values were read as spreadsheet percentages."
ASSUMED_MONTH_FIRST = (
    "Nothing in the file shows whether the month or the day comes first, so dates such as "
    "{example} were read month first. If that is wrong, set the date order (--date-order)."
)


@dataclass(frozen=True)
class Hints:
    """Information from the user that the file itself does not contain."""

    # The column for each field whose heading is not recognized.
    columns: Mapping[str, str] = field(default_factory=dict)
    # The default value of each field, for rows that have none.
    values: Mapping[str, str] = field(default_factory=dict)
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None


def read_pairs(pairs: Iterable[str], *, option: str, form: str) -> dict[str, str]:
    split = [pair.partition("=") for pair in pairs]
    if not all(equals for _, equals, _ in split):
        raise Invalid(f"Write each one as {form}.", field=option)
    return {name.strip(): value.strip() for name, _, value in split}


@dataclass
class Source:
    name: str
    table: Table
    columns: Mapping[str, str]
    hints: Hints
    report: Report
    _marks: dict[str, DecimalMark | None] = field(default_factory=dict)
    _fractions: dict[str, bool] = field(default_factory=dict)
    _noted: set[str] = field(default_factory=set)

    def has(self, name: str) -> bool:
        return name in self.columns or name in self.hints.values

    def cells(self, name: str) -> Iterator[Cell]:
        return (row.cells.get(self.columns.get(name, "")) for row in self.table.rows)

    def decimal_mark(self, name: str) -> DecimalMark | None:
        if name not in self._marks:
            shown = numbers.infer_decimal_mark(self.cells(name), self.table.delimiter)
            self._marks[name] = self.hints.decimal_mark or shown
        return self._marks[name]

    def holds_fractions(self, name: str) -> bool:
        """A workbook stores a cell that shows 45% as 0.45."""
        if name not in self._fractions:
            are_small = (isinstance(c, int | float) and c <= 1 for c in self.cells(name) if c)
            self._fractions[name] = self.table.is_workbook and all(are_small)
        return self._fractions[name]

    @cached_property
    def has_row_numbers(self) -> bool:
        """Whether the `id` column is only a row number, which would change if rows were sorted."""
        ids = (values.read_text(cell) for cell in self.cells("id"))
        return all(each == str(number) for number, each in enumerate(ids, start=1))

    @cached_property
    def date_orders(self) -> set[DateOrder]:
        """The date orders in the file. A 01/31 in one column shows how to read 01/07 in another."""
        if self.hints.date_order:
            return {self.hints.date_order}
        dated = [name for name in self.columns if name.endswith(("_at", "as_of", "date", "_until"))]
        return times.date_orders_shown(cell for name in dated for cell in self.cells(name))

    def note(self, cause: str, **details: str) -> None:
        """Warn once for the whole file."""
        if cause not in self._noted:
            self._noted.add(cause)
            self.report.warnings.append(Remark(self.name, None, None, cause.format(**details)))


@dataclass(frozen=True, slots=True)
class Line:
    source: Source
    row: Row

    def cell(self, name: str) -> Cell:
        cell = self.row.cells.get(self.source.columns.get(name, ""))
        return self.source.hints.values.get(name) if cell is None else cell

    def text(self, name: str) -> str:
        return "" if (cell := self.cell(name)) is None else values.read_text(cell)

    def prose(self, name: str) -> str:
        return "" if (cell := self.cell(name)) is None else values.read_prose(cell)

    def known(self, name: str) -> str:
        """Return the cell's text, treating placeholders such as "N/A" as blank."""
        return self._read(name, values.read_text) or ""

    def key(self, name: str) -> str:
        """Return text that identifies a record.

        A placeholder such as "N/A" counts as blank, except in MACS exports, which have no
        placeholders.
        """
        return self.text(name) if self.id() else self.known(name)

    def code(self, name: str, width: int) -> str:
        return self._read(name, lambda cell: values.read_code(cell, width=width)) or ""

    def id(self, name: str = "id") -> UUID | None:
        """Return the cell as a UUID, or None for anything else, such as a row number."""
        try:
            return UUID(self.text(name))
        except ValueError:
            return None

    def flag(self, name: str) -> bool | None:
        return self._read(name, values.read_boolean)

    def choice(self, name: str, meanings: Mapping[str, T]) -> T | None:
        """Look up the folded text in `meanings`. Unknown text is ignored, with a warning."""
        text = self.known(name)
        if text and fold(text) not in meanings:
            self.warn(name, f"“{text}” is not a recognized value and was ignored.")
        return meanings.get(fold(text))

    def number(self, name: str, units: Mapping[str, float] | None = None) -> float | None:
        return self._read(
            name,
            lambda cell: numbers.read_number(
                cell, mark=self.source.decimal_mark(name), units=units
            ),
        )

    def dollars(self, name: str) -> float | None:
        """Read a number that may have a dollar sign before or after it."""
        cell, mark = self.cell(name), self.source.decimal_mark(name)
        plain = cell.replace("$", "") if isinstance(cell, str) else cell
        return self._read(name, lambda _: numbers.read_number(plain, mark=mark))

    def percent(self, name: str) -> float | None:
        number = self.number(name, {"%": 1, "percent": 1})
        if number and self.source.holds_fractions(name):
            self.source.note(FRACTIONS, column=self.column(name))
            return round(number * 100, 6)
        return number

    def count(self, name: str, units: Iterable[str] = ()) -> int | None:
        number = self.number(name, dict.fromkeys(units, 1))
        if number is not None and not number.is_integer():
            raise Invalid(f"{number:g} is not a whole number.", field=name)
        return None if number is None else int(number)

    def time(self, name: str, zone: str, *, day: Cell = None) -> datetime | None:
        moment = self.any_time(name, zone, day=day)
        if moment and moment.year not in PLAUSIBLE_YEARS:
            raise Invalid(f"A date in the year {moment.year} is not plausible.", field=name)
        return moment

    def any_time(self, name: str, zone: str, *, day: Cell = None) -> datetime | None:
        """Read a time in any year. `day` supplies the date if the cell has only a time of day."""

        def read(cell: Cell) -> datetime:
            if day and (clock := times.read_clock(cell)):
                cell = times.on_day(day, clock)
            return self._moment(cell, ZoneInfo(zone))

        return self._read(name, read)

    def column(self, name: str) -> str:
        return self.source.columns.get(name, name)

    def remark(self, name: str | None, cause: str) -> Remark:
        return Remark(self.source.name, self.row.number, name and self.column(name), cause)

    def warn(self, name: str | None, cause: str) -> None:
        self.source.report.warnings.append(self.remark(name, cause))

    def _moment(self, cell: Cell, zone: ZoneInfo) -> datetime:
        source, orders = self.source, self.source.date_orders
        try:
            return times.read_time(cell, zone=zone, order=min(orders) if len(orders) == 1 else None)
        except times.UnknownDateOrder:
            # Dotted dates and semicolon delimiters suggest a locale that writes the day first.
            if orders or source.table.delimiter == ";" or "/" not in str(cell):
                raise
        source.note(ASSUMED_MONTH_FIRST, example=values.read_text(cell))
        return times.read_time(cell, zone=zone, order=DateOrder.MONTH_FIRST)

    def _read(self, name: str, read: Callable[[Cell], T]) -> T | None:
        cell = self.cell(name)
        try:
            return None if cell is None or values.is_placeholder(cell) else read(cell)
        except CellError as error:
            raise Invalid(str(error), field=name) from error
