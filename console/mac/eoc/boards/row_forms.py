"""The forms for a board's rows, whose fields are the board's own columns."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from rest_framework import serializers

from console.forms.catalog import Form
from console.forms.fields import POINT, Field
from core.api.inputs import Input
from core.records import Record
from mac.eoc.boards.design.columns import NAME, STATUS, Column, ColumnType
from mac.eoc.boards.design.ready_made import essential_keys
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.rows.cells import number_field

ONE_LINE = {NAME, "structure", "hours", "number"}
CONTROLS: dict[str, str] = {
    ColumnType.STATUS: "select",
    ColumnType.TEXT: "textarea",
}


@dataclass(frozen=True)
class RowForm(Form):
    """Its fields are named `cells.KEY`, and the browser gathers them into `cells`."""

    board: StatusBoard | None = None

    def __post_init__(self) -> None:
        if self.board is None:
            super().__post_init__()

    def for_record(self, record: Record | None) -> Form:
        board = record.board if isinstance(record, BoardRow) else record
        assert isinstance(board, StatusBoard)
        row = record if isinstance(record, BoardRow) else None
        fields = [_field(board, each, row) for each in board.shown_columns]
        return replace(self, board=board, fields=fields, initial=lambda *_: _initial(board, row))

    def saved_parts(self, record: Any) -> dict[str, Any]:
        return {f"cells.{e.key}": record.cells.get(e.key) for e in record.board.shown_columns}

    @cached_property
    def takes(self) -> Input:
        takes = self.operation.takes()
        for column in self.board.shown_columns if self.board else ():
            is_number = column.type == ColumnType.NUMBER
            field = number_field(column) if is_number else serializers.CharField(max_length=1)
            field.required = False
            takes.fields[f"cells.{column.key}"] = field
        return takes


def _field(board: StatusBoard, column: Column, row: BoardRow | None) -> Field:
    name, is_essential = f"cells.{column.key}", column.key in essential_keys(board)
    # An editor that is filled in later, in the browser, must be able to show any row's choice.
    choices = column.choices if row else column.offered
    options = [(e.value, f"{e.label} (retired)" if e.is_retired else e.label) for e in choices]
    return Field(
        name,
        column.label,
        control="text" if column.key in ONE_LINE else CONTROLS.get(column.type, column.type),
        required=is_essential,
        options=(lambda *_: options) if options else None,
        blank="" if is_essential else "Not known",
        point=[f"{name}.{part}" for part in POINT] if column.type == ColumnType.PLACE else (),
        is_past=column.key == "declared_at",
        is_narrow=column.type in {ColumnType.NUMBER, ColumnType.STATUS} and not is_essential,
    )


def _initial(board: StatusBoard, row: BoardRow | None) -> dict[str, Any]:
    if row is None:
        # An assessor must choose the degree of damage. A shelter is usually added as it opens.
        first = next(each.value for each in board.statuses if not each.is_retired)
        return {} if board.kind == board.Kind.DAMAGE else {f"cells.{STATUS}": first}
    values: dict[str, Any] = {}
    for column in (each for each in board.shown_columns if each.key in row.cells):
        name, value = f"cells.{column.key}", row.cells[column.key]
        if column.type == ColumnType.PLACE:
            values |= {f"{name}.{part}": value.get(part) for part in POINT}
            value = value.get("text") or f"{value['latitude']:.5f}, {value['longitude']:.5f}"
        values[name] = datetime.fromisoformat(value) if column.type == ColumnType.TIME else value
    return values


def input_values(row: BoardRow, zone: str) -> dict[str, str]:
    """Return the text of each of the form's inputs, so that a row can be edited offline."""
    values: dict[str, str] = {}
    for name, value in _initial(row.board, row).items():
        stem, _, part = name.rpartition(".")
        if isinstance(value, datetime):
            local = value.astimezone(ZoneInfo(zone))
            values |= {name: f"{local:%H:%M}", f"{name}.date": f"{local:%Y-%m-%d}"}
        elif isinstance(value, dict):
            values |= {f"{name}.{each}": text for each, text in value.items()}
        elif stem == "cells":
            values[name] = str(value)
        elif value is not None:
            earlier = f"{values[f'{stem}.point']}, " if part == "longitude" else ""
            values[f"{stem}.point"] = f"{earlier}{Decimal(str(float(value))):f}"
    return values
