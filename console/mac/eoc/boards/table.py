"""A board's rows as they are drawn, in the console, on the wall and on a partner's phone."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.urls import reverse

from console.forms.binding import BoundForm
from console.mac.eoc.boards.forms import ADD_ROW, UPDATE_ROW
from console.mac.eoc.boards.row_forms import input_values
from core.access.policy import Viewer
from mac.eoc.boards.design.columns import NAME, STATUS, Choice, Column, ColumnType
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.queries import OPEN_SHELTER, over_capacity
from mac.eoc.boards.rows.cells import cell_text
from mac.eoc.boards.rows.publishing import has_unpublished_words


@dataclass(frozen=True)
class Cell:
    column: Column
    value: Any
    text: str

    @property
    def choice(self) -> Choice | None:
        return self.column.choice(self.value)


class Table:
    """The rows of one page, with the addresses to which their updates are sent."""

    # Whether several rows can be reported on at once.
    takes_group_reports = True

    def __init__(
        self, board: StatusBoard, rows: Iterable[BoardRow], viewer: Viewer, *, can_update: bool
    ) -> None:
        self.board, self.viewer, self.can_update = board, viewer, can_update
        self.zone = board.time_zone
        self.lines = [Line(self, row) for row in rows]

    @cached_property
    def naming(self) -> Column | None:
        return self.board.column(NAME) or self.board.column("place")

    @cached_property
    def columns(self) -> list[Column]:
        """A row's name comes first, and its lifeline is the heading above it."""
        return [e for e in self.board.shown_columns if e != self.naming and e.key != "lifeline"]

    @property
    def width(self) -> int:
        return len(self.columns) + (2 if self.can_update else 1)

    @cached_property
    def taps(self) -> list[Choice]:
        """The statuses that one tap sets. A degree of damage is assessed, and not flipped."""
        column = self.board.column(STATUS)
        is_offered = self.can_update and self.board.kind != StatusBoard.Kind.DAMAGE
        return column.offered if column and is_offered else []

    @property
    def editors(self) -> dict[str, BoundForm]:
        """Blank forms, which the browser fills in itself so that they open with no connection."""
        blank = BoardRow(id=self.board.id, board=self.board)
        return {"add": self.form_for(self.board), "update": self.form_for(blank)}

    def form_for(self, record: StatusBoard | BoardRow) -> BoundForm:
        form = UPDATE_ROW if isinstance(record, BoardRow) else ADD_ROW
        return BoundForm(form.for_record(record), self.viewer, record, "dialog")

    def addresses_of(self, row: BoardRow) -> dict[str, str]:
        update = reverse("api:board-rows-detail", args=[row.id])
        return {
            "update": update,
            "confirm": f"{update}confirm/",
            "photo": f"{update}photo/",
            "form": reverse("form", args=[UPDATE_ROW.name, row.id]),
            "page": reverse("board_row", args=[row.id]),
        }


@dataclass(frozen=True)
class Line:
    table: Table
    row: BoardRow

    @cached_property
    def addresses(self) -> dict[str, str]:
        return self.table.addresses_of(self.row)

    @property
    def cells(self) -> list[Cell]:
        return [self._cell(each, self.row.cells.get(each.key)) for each in self.table.columns]

    @cached_property
    def group(self) -> str:
        column = self.table.board.column("lifeline")
        return self._cell(column, self.row.cells.get(column.key)).text if column else ""

    @property
    def group_reports(self) -> dict[str, dict[str, Any]]:
        """The one-tap reports on all the components of this row's lifeline, by their labels."""
        rows = [each.row for each in self.table.lines if each.group == self.group]
        reports: dict[str, dict[str, Any]] = {}
        if unknown := [each.id for each in rows if each.status == "unknown"]:
            label = "All are stable" if len(unknown) == len(rows) else "The rest are stable"
            cells = {"cells": {STATUS: "stable"}, "cells_read": {STATUS: "unknown"}}
            reports[label] = {"rows": unknown, **cells}
        if reported := [each.id for each in rows if each.reported_at]:
            reports["No change to any"] = {"rows": reported}
        return reports

    @property
    def late(self) -> list[tuple[Cell, str, datetime]]:
        return [
            (self._cell(each, late["value"]), late["by"], datetime.fromisoformat(late["at"]))
            for each in self.table.board.shown_columns
            if (late := self.row.late_cells.get(each.key))
        ]

    @property
    def excess(self) -> int:
        """How far an open shelter is over its capacity."""
        row = self.row
        is_open = self.table.board.kind == StatusBoard.Kind.SHELTERS and row.status in OPEN_SHELTER
        return over_capacity(row.cell("occupancy"), row.cell("capacity")) if is_open else 0

    @property
    def awaits_approval(self) -> bool:
        return has_unpublished_words(self.row)

    @property
    def editing(self) -> dict[str, Any]:
        """What the browser needs to turn the blank form into this row's."""
        photos = [f"cells.{e.key}" for e in self.table.columns if e.type == ColumnType.PHOTO]
        values = input_values(self.row, self.table.zone)
        return {
            "address": self.addresses["update"],
            "source": self.addresses["form"],
            "title": UPDATE_ROW.title.format(record=self.row),
            "revision": self.row.revision,
            "cells": self.row.cells,
            "values": values | {f"{n}.name": "The saved photo" for n in photos if n in values},
        }

    def _cell(self, column: Column, value: Any) -> Cell:
        return Cell(column, value, cell_text(column, value, self.table.zone))
