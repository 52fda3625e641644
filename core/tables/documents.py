"""Reads JSON records, GeoJSON and ArcGIS JSON."""

from collections.abc import Iterator
from typing import Any

import orjson

from core.tables.arcgis import to_geojson
from core.tables.columns import Headings
from core.tables.errors import CellError, TableError
from core.tables.limits import Limits, check_limit
from core.tables.table import Cell, Row, Table, filled

Record = dict[str, Any]

TRUNCATED = "The source service left records out of this file. Download and import the rest too."


def read_document(text: str, headings: Headings, limits: Limits) -> Table:
    try:
        document = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise TableError(
            f"The JSON is not valid at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from error
    _check_nesting(document, limits)

    records = max(
        _candidates(document),
        key=lambda found: (headings.count_known(_cells(found[0]) if found else ()), len(found)),
        default=None,
    )
    if records is None:
        raise TableError("The JSON contains no records. It needs a list of objects.")
    check_limit(len(records), limits.rows, "rows")

    envelope = document if isinstance(document, dict) else {}
    rows = [_row(number, record, envelope) for number, record in enumerate(records, start=1)]
    columns = dict.fromkeys(name for record in records for name in _cells(record))
    return Table(list(columns), rows, notes=[TRUNCATED] if _is_truncated(envelope) else [])


def _check_nesting(document: object, limits: Limits) -> None:
    level, depth = [document], 0
    while containers := [node for node in level if isinstance(node, dict | list)]:
        depth += 1
        check_limit(depth, limits.nesting, "levels of nesting")
        level = [child for c in containers for child in (c.values() if isinstance(c, dict) else c)]


def _candidates(node: object) -> Iterator[list[Any]]:
    """Yield every list that could be the table."""
    if isinstance(node, list) and (not node or any(isinstance(item, dict) for item in node)):
        yield node
    elif isinstance(node, dict):
        if isinstance(node.get("features"), list):
            yield node["features"]
        elif _is_feature(node):
            yield [node]
        else:
            nested = [found for child in node.values() for found in _candidates(child)]
            yield from nested
            # Treat the object as a single record, unless it only wraps an empty list.
            if all(nested):
                yield [node]


def _is_feature(record: Record) -> bool:
    return record.get("type") == "Feature" or isinstance(record.get("attributes"), dict)


def _is_truncated(envelope: Record) -> bool:
    # ArcGIS puts the flag at the top of its own format, and under "properties" in GeoJSON.
    places = (envelope, envelope.get("properties"))
    return any(isinstance(place, dict) and place.get("exceededTransferLimit") for place in places)


def _row(number: int, record: object, envelope: Record) -> Row:
    if not isinstance(record, dict):
        return Row(number, {}, defect="The record is not a JSON object.")
    cells = filled(_cells(record).items())
    geometry = record.get("geometry")
    if not geometry or not isinstance(geometry, dict):
        return Row(number, cells)
    if "type" in geometry:
        return Row(number, cells, geometry)
    try:
        return Row(number, cells, to_geojson(geometry, envelope.get("spatialReference")))
    except CellError as error:
        return Row(number, cells, defect=str(error))


def _cells(record: object) -> dict[str, Cell]:
    if not isinstance(record, dict):
        return {}
    if _is_feature(record):
        values = _cells(record.get("properties") or record.get("attributes"))
        return {"id": record["id"], **values} if "id" in record else values
    return dict(_flatten({key: value for key, value in record.items() if key != "geometry"}))


def _flatten(record: Record, prefix: str = "") -> Iterator[tuple[str, Cell]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
