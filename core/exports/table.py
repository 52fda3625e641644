"""A list of records as rows to be written to a file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.db.models import ForeignKey, QuerySet

from core.access.policy import Viewer
from core.api.representation import RecordSerializer, as_rows, represent_each
from core.geometry import GeoJSON
from core.problems import TooLarge
from core.records import Record
from core.tables.limits import Limits

Row = dict[str, Any]
CHUNK = 1000
# An id means little in a spreadsheet, so these fields of a related record are exported next to it.
NAMING_FIELDS = {"code", "number", "name", "title"}


@dataclass(frozen=True)
class ExportTable:
    """A table to export. A row can also have a `geometry` that is not one of the columns."""

    title: str
    columns: list[str]
    rows: Iterable[Row]


def check_row_limit(rows: QuerySet[Any]) -> None:
    """Enforce the import row limit, so that every export can be imported again."""
    max_rows = Limits().rows
    if rows[max_rows : max_rows + 1].exists():
        raise TooLarge(
            f"An export can have at most {max_rows:,} rows.", next_step="Filter the list."
        )


def list_records(
    title: str,
    records: QuerySet[Any],
    serializer: type[RecordSerializer],
    viewer: Viewer | None,
) -> ExportTable:
    """List the API's fields, plus the names of the related records that the viewer may see."""
    check_row_limit(records)
    shown = list(serializer().fields)
    references = {
        field.name: field.related_model
        for field in records.model._meta.fields
        if isinstance(field, ForeignKey)
        and field.name in shown
        and issubclass(field.related_model, Record)
    }
    names = {
        name: [
            each.name
            for each in model._meta.fields
            if each.name in NAMING_FIELDS and f"{name}_{each.name}" not in shown
        ]
        for name, model in references.items()
    }

    def rows() -> Iterator[Row]:
        remaining = as_rows(records, serializer).iterator(CHUNK)
        while chunk := represent_each(list(islice(remaining, CHUNK)), serializer):
            for name, model in references.items():
                _add_names(chunk, name, names[name], model, viewer)
            yield from chunk

    columns = [c for name in shown for c in [name, *(f"{name}_{n}" for n in names.get(name, ()))]]
    return ExportTable(title, columns, rows())


def geometry_of(row: Row) -> GeoJSON | None:
    if outline := row.get("geometry"):
        return dict(outline)
    if row.get("latitude") is None:
        return None
    return {"type": "Point", "coordinates": [row["longitude"], row["latitude"]]}


def _add_names(
    rows: list[Row], reference: str, fields: list[str], model: Any, viewer: Viewer | None
) -> None:
    ids = {row[reference] for row in rows} - {None}
    if not (ids and fields):
        return
    records = model._default_manager.filter(id__in=ids)
    seen = viewer.visible(records) if viewer else records
    known = {pk: names for pk, *names in seen.values_list("id", *fields)}
    for row in rows:
        row |= zip(
            (f"{reference}_{n}" for n in fields), known.get(row[reference], ()), strict=False
        )
