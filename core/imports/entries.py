"""Helpers that importers share to read a row and compare it with the stored record."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar
from uuid import UUID

import orjson
from django.db.models import TextChoices

from core.geometry import Area, read_area
from core.imports.kinds import Column, Entry
from core.imports.lines import Line
from core.imports.report import Difference
from core.journal.models import Event
from core.journal.queries import is_id_taken
from core.problems import Invalid
from core.records import Record
from core.tables.columns import fold
from core.tables.values import read_text

R = TypeVar("R", bound=Record)

POINT_COLUMNS = {
    "latitude": Column("In decimal degrees.", ["lat", "y"]),
    "longitude": Column("In decimal degrees.", ["lon", "lng", "long", "x"]),
}
PEOPLE = ["people", "persons", "person", "personnel", "pers", "staff", "crew", "ff"]


def without_blanks(values: Mapping[str, Any]) -> dict[str, Any]:
    """Drop blank values, so that a blank cell never erases stored data."""
    return {name: value for name, value in values.items() if value not in (None, "")}


def required(value: str, name: str) -> str:
    if not value:
        raise Invalid(f"The {name} is missing.", field=name)
    return value


def choice_lookup(choices: type[TextChoices], **also: str) -> dict[str, str]:
    """Map each choice's value and label to its value, for `Line.choice`."""
    return {fold(word): each.value for each in choices for word in (each.value, each.label)} | also


def area_in(line: Line) -> Area | None:
    geometry = line.row.geometry
    if geometry is None or geometry.get("type") == "Point":
        return None
    area = read_area(geometry, field="geometry")
    if area.repair:
        line.warn("geometry", f"The shape was repaired: {area.repair}.")
    return area


def point_in(line: Line) -> dict[str, float]:
    latitude, longitude = line.number("latitude", {"°": 1}), line.number("longitude", {"°": 1})
    match line.row.geometry:
        case {"type": "Point", "coordinates": [float() | int() as x, float() | int() as y, *_]}:
            latitude, longitude = y, x
    if latitude is None and longitude is None:
        return {}
    if latitude and longitude and abs(latitude) <= 90 and abs(longitude) <= 180:
        is_placeholder = abs(latitude) <= 1 and abs(longitude) <= 1
        if not is_placeholder:
            return {"latitude": latitude, "longitude": longitude}
    if latitude is None or longitude is None:
        absent = "latitude" if latitude is None else "longitude"
        line.warn(absent, f"The {absent} is missing, so the location was ignored.")
    else:
        line.warn("latitude", f"{latitude}, {longitude} is not a valid location and was ignored.")
    return {}


def reusable_id(identifier: UUID | None) -> dict[str, UUID]:
    """Keep the id of a record that another MACS exported, so that a later import matches it."""
    return {"id": identifier} if identifier and not is_id_taken(identifier) else {}


def original_names(records: Iterable[R]) -> Iterator[tuple[R, str]]:
    """Yield each record that has been renamed, with its original name."""
    edited = {each.id: each for each in records if each.revision > 1}
    events = Event.objects.filter(subject_id__in=edited, type__endswith=".created")
    for subject_id, data in events.values_list("subject_id", "data"):
        if (name := orjson.loads(data)["name"]) != str(edited[subject_id]):
            yield edited[subject_id], name


def merge_entries(entries: Iterable[Entry]) -> dict[str, Any]:
    """Merge the rows that describe one record. If they disagree, the later row wins."""
    values: dict[str, Any] = {}
    for entry in entries:
        for name, value in entry.values.items():
            if values.get(name, value) != value:
                cause = f"An earlier row for this record has “{values[name]}”. This row is used."
                entry.line.warn(name, cause)
            values[name] = value
    return values


def overwriting_changes(line: Line, stored: Record, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values that differ from the stored record's, warning about each overwrite."""
    changes = _differing(stored, values)
    for name, value in changes.items():
        if not _is_blank(stored, name):
            line.warn(name, f"“{value}” replaces “{getattr(stored, name)}”.")
    return changes


def blank_filling_changes(line: Line, stored: Record, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return only values that the stored record lacks. Staff may have corrected the others."""
    changes = _differing(stored, values)
    for name, value in changes.items():
        if not _is_blank(stored, name):
            line.warn(name, f"“{getattr(stored, name)}” is kept, and “{value}” is not used.")
    return {name: value for name, value in changes.items() if _is_blank(stored, name)}


def differences(line: Line, stored: Record, changes: Mapping[str, Any]) -> list[Difference]:
    return [
        Difference(line.column(name), str("" if old is None else old), str(value))
        for name, value in changes.items()
        for old in [getattr(stored, name)]
    ]


def _differing(stored: Record, values: Mapping[str, Any]) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        # Reading a cell normalizes whitespace. That alone should not count as a change.
        return read_text(value) if isinstance(value, str) else value

    return {n: value for n, value in values.items() if plain(value) != plain(getattr(stored, n))}


def _is_blank(stored: Record, name: str) -> bool:
    return getattr(stored, name) in (None, "")
