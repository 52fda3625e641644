"""The columns of the table of incidents, and how each one sorts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from core.folding import fold_text
from incidents.operations.command.situation.figures import PEOPLE
from mac.eoc.picture.queries import IncidentPicture

# An incident with its priority, if somebody gave it one.
Row = tuple[int | None, IncidentPicture]


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    key: Callable[[Row], Any]
    # The first click puts the largest values first.
    starts_descending: bool = False


@dataclass(frozen=True)
class Header:
    column: Column
    # The value of `aria-sort`, if the table is sorted by this column.
    direction: str
    # The value of `sort` that a click asks for.
    next_sort: str


def people_at_risk(row: IncidentPicture) -> list[float]:
    """The people threatened, and then the other counts of people in their usual order."""
    report = row.situation_report
    return [getattr(report, each.name, None) or 0 for each in PEOPLE]


def _reported_at(row: IncidentPicture) -> float:
    return row.situation_report.as_of.timestamp() if row.situation_report else -inf


COLUMNS = [
    Column("priority", "Priority", lambda row: row[0] or inf),
    Column("name", "Incident", lambda row: fold_text(row[1].incident.name)),
    Column("people", "People", lambda row: people_at_risk(row[1]), True),
    Column("kind", "Situation", lambda row: row[1].incident.get_kind_display()),
    Column("command", "Command", lambda row: [fold_text(str(each)) for each in row[1].commanders]),
    Column("units", "Units", lambda row: row[1].tally.units, True),
    Column("needs", "Needs", lambda row: len(row[1].unfilled_requests), True),
    Column("warnings", "Warnings", lambda row: len(row[1].advisories), True),
    Column("reported", "Report", lambda row: _reported_at(row[1]), True),
]


@dataclass(frozen=True)
class Sorting:
    column: Column
    is_descending: bool

    @classmethod
    def parse(cls, sort: str) -> "Sorting":
        """Read a column's name, with a minus sign for descending. Anything else means priority."""
        column = next((each for each in COLUMNS if each.name == sort.removeprefix("-")), None)
        return cls(column, sort.startswith("-")) if column else cls(COLUMNS[0], False)

    def apply(self, rows: Sequence[Row]) -> list[Row]:
        return sorted(rows, key=self.column.key, reverse=self.is_descending)

    @property
    def headers(self) -> list[Header]:
        return [self._header(each) for each in COLUMNS]

    def _header(self, column: Column) -> Header:
        direction, descends_next = "", column.starts_descending
        if column == self.column:
            direction = "descending" if self.is_descending else "ascending"
            descends_next = not self.is_descending
        return Header(column, direction, f"-{column.name}" if descends_next else column.name)
