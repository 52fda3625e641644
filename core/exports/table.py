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
# A reference is an id, which means little in a spreadsheet. These stand beside it.
NAMING_FIELDS = {"code", "number", "name", "title"}


@dataclass(frozen=True)
class Listed:
    """A row may also have a `geometry` that is not among the columns."""

    title: str
    columns: list[str]
    rows: Iterable[Row]


def ensure_fits(rows: QuerySet[Any]) -> None:
    """So that whatever is exported can be imported."""
    most = Limits().rows
    if rows[most : most + 1].exists():
        raise TooLarge(f"An export holds at most {most:,} rows.", next_step="Narrow the list.")


def list_records(
    title: str,
    records: QuerySet[Any],
    serializer: type[RecordSerializer],
    viewer: Viewer | None,
) -> Listed:
    """The fields that the API shows, and the names of those they refer to that the viewer sees."""
    ensure_fits(records)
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
    return Listed(title, columns, rows())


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
