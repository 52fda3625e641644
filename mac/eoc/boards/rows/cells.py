"""Reading the value of each type of cell, and writing it as text."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from rest_framework import serializers

from agencies.places.pinning import pin_for
from core.api.fields import Base64Field, FiniteFloatField, InstantField
from core.api.inputs import StrictSerializer
from core.folding import fold_text
from core.problems import Invalid
from core.times import local_text
from core.wording import listed, one_line
from incidents.base.attachments.actions import store
from mac.eoc.boards.design.columns import NAME, Column, ColumnType
from mac.eoc.boards.models import StatusBoard
from mac.eoc.boards.rows.photos import without_metadata

MAX_TEXT, MAX_NAME, MAX_NUMBER = 4000, 200, 10**12


class PlaceCell(StrictSerializer):
    text = serializers.CharField(max_length=500, required=False, allow_blank=True)
    latitude = FiniteFloatField(min_value=-90, max_value=90, required=False, allow_null=True)
    longitude = FiniteFloatField(min_value=-180, max_value=180, required=False, allow_null=True)


class ContactCell(StrictSerializer):
    name = serializers.CharField(max_length=200, required=False, allow_blank=True)
    phone = serializers.CharField(max_length=40, required=False, allow_blank=True)
    email = serializers.EmailField(max_length=254, required=False, allow_blank=True)


# Building a field takes longer than using it, and an import reads many thousands of cells.
_PLACE, _CONTACT, _TIME, _PHOTO = PlaceCell(), ContactCell(), InstantField(), Base64Field()
_TEXT = serializers.CharField(max_length=MAX_TEXT, allow_blank=True)
_NAME = serializers.CharField(max_length=MAX_NAME, allow_blank=True)


def number_field(column: Column) -> Any:
    if column.is_count:
        return serializers.IntegerField(min_value=0, max_value=MAX_NUMBER)
    return FiniteFloatField(min_value=-MAX_NUMBER, max_value=MAX_NUMBER)


def read_cells(board: StatusBoard, given: Mapping[str, Any]) -> dict[str, Any]:
    """Validate cells and return them as they are stored. None empties a cell.

    A retired column or choice is accepted, because the update may have been waiting offline.
    """
    cells = {}
    for key, value in given.items():
        column = board.column(key)
        if column is None:
            offered = listed((each.key for each in board.shown_columns), most=20)
            raise Invalid(
                f"{board} has no column “{key[:60]}”. Its columns are {offered}.",
                code="unknown_field",
                field="cells",
            )
        cells[key] = read_cell(column, value)
    return cells


def read_cell(column: Column, value: Any) -> Any:
    field = f"cells.{column.key}"
    try:
        return None if value in (None, "") else _read(column, value, field)
    except serializers.ValidationError as error:
        detail: Any = error.detail
        while not isinstance(detail, str):
            detail = next(iter(detail.values() if isinstance(detail, dict) else detail))
        raise Invalid(f"{column.label}: {detail}", field=field) from None


def pinned(board: StatusBoard, cells: Mapping[str, Any]) -> dict[str, Any]:
    """Give each place that has only words its point, if they can mean only one place."""
    found = dict(cells)
    for key in (each.key for each in board.all_columns if each.type == ColumnType.PLACE):
        if (place := found.get(key)) and "latitude" not in place:
            found[key] = place | pin_for({"location": place["text"]})
    return found


def _read(column: Column, value: Any, field: str) -> Any:
    match column.type:
        case ColumnType.STATUS:
            return _read_choice(column, value)
        case ColumnType.NUMBER:
            number = float(number_field(column).run_validation(value))
            return int(number) if number.is_integer() else number
        case ColumnType.TIME:
            return _TIME.run_validation(value).isoformat(timespec="seconds")
        case ColumnType.PLACE:
            place = _parts(_PLACE, "text", value)
            if ("latitude" in place) != ("longitude" in place):
                raise serializers.ValidationError("Give both latitude and longitude, or neither.")
            return place or None
        case ColumnType.CONTACT:
            return _parts(_CONTACT, "name", value) or None
        case ColumnType.PHOTO:
            return store(without_metadata(_PHOTO.run_validation(value), field=field)).sha256
    if column.key == NAME:
        return one_line(_NAME.run_validation(value)) or None
    return _TEXT.run_validation(value) or None


def _read_choice(column: Column, value: Any) -> str:
    wanted = fold_text(str(value)[:MAX_NAME])
    labeled = (each for each in column.choices if fold_text(each.label) == wanted)
    if choice := column.choice(value) or next(labeled, None):
        return choice.value
    offered = ", ".join(each.value for each in column.offered)
    raise serializers.ValidationError(f"Choose one of: {offered}.")


def _parts(reader: StrictSerializer, main: str, value: Any) -> dict[str, Any]:
    parts = reader.run_validation({main: value} if isinstance(value, str) else value)
    return {
        name: one_line(part) if isinstance(part, str) else part
        for name, part in parts.items()
        if part not in (None, "")
    }


def cell_text(column: Column, value: Any, zone: str = "UTC") -> str:
    if value is None:
        return ""
    match column.type:
        case ColumnType.STATUS:
            return choice.label if (choice := column.choice(value)) else str(value)
        case ColumnType.NUMBER:
            return f"{value:,}"
        case ColumnType.TIME:
            return local_text(datetime.fromisoformat(value), zone, year=False)
        case ColumnType.PLACE:
            return value.get("text") or f"{value['latitude']:.5f}, {value['longitude']:.5f}"
        case ColumnType.CONTACT:
            return ", ".join(value[part] for part in _CONTACT.fields if part in value)
        case ColumnType.PHOTO:
            return "Photo"
    return str(value)
