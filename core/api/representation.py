"""How each kind of record is serialized. API responses and the journal use the same format.

A representation uses only the record's own data. A name copied from another record could change
without an event for this one, and clients that apply events would get out of sync.
"""

from collections.abc import Callable, Sequence
from datetime import UTC
from functools import cache, cached_property, partial
from operator import attrgetter
from typing import Any, cast
from uuid import UUID

from django.db import models
from rest_framework import serializers

from core.many_to_many import member_ids, member_ids_of
from core.records import AnyScopeRecord, Record, Tenure

SERIALIZERS: dict[type[Record], type["RecordSerializer"]] = {}


class RecordSerializer(serializers.ModelSerializer[Any]):
    """An output-only serializer. The first subclass defined for a model is its default."""

    # Related records that supply a field. They are prefetched for lists.
    prefetch: list[str] = []

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if hasattr(cls, "Meta"):
            SERIALIZERS.setdefault(cls.Meta.model, cls)

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        tenure = ["started_at", "ended_at"] if issubclass(self.Meta.model, Tenure) else []
        return ["id", *self.Meta.fields, *tenure, "revision", "created_at", "updated_at"]

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for field in fields.values():
            # Every field is always present. These flags make the OpenAPI schema say so.
            field.read_only, field.required = True, False
        return fields

    def to_representation(self, instance: Record) -> dict[str, Any]:
        return {name: read(instance) for name, read in self.readers}

    @cached_property
    def readers(self) -> list[tuple[str, Callable[[Any], Any]]]:
        return [(name, self._reader(field)) for name, field in self.fields.items()]

    def _reader(self, field: Any) -> Callable[[Any], Any]:
        """Read columns directly, which is several times faster than DRF.

        The JSON encoder knows how to write their types.
        """
        meta, get = cast(type[Record], self.Meta.model)._meta, attrgetter(field.source)
        column = {each.name: each for each in [*meta.fields, *meta.many_to_many]}.get(field.source)
        if isinstance(column, models.ManyToManyField):
            return partial(member_ids_of, column)
        if isinstance(column, models.DateTimeField):
            return lambda record: (moment := get(record)) and moment.astimezone(UTC)
        if isinstance(column, models.DecimalField):
            return lambda record: (
                None if (value := get(record)) is None else f"{value:.{column.decimal_places}f}"
            )
        if column is not None:
            return attrgetter(column.attname)
        return lambda record: (
            None if (value := get(record)) is None else field.to_representation(value)
        )


class AnyScopeSerializer(RecordSerializer):
    scope = serializers.CharField(help_text="The kind and id of the record that it belongs to.")


@cache
def _shared(serializer: type[RecordSerializer]) -> RecordSerializer:
    return serializer()


def represent(record: Record, serializer: type[RecordSerializer] | None = None) -> dict[str, Any]:
    return _shared(serializer or SERIALIZERS[record.__class__]).to_representation(record)


def field_names(model: type[Record]) -> list[str]:
    return list(_shared(SERIALIZERS[model]).fields)


@cache
def stored_fields(model: type[Record]) -> dict[str, str]:
    """Map each field of a representation that is stored, not computed, to its model field."""
    columns = [*model._meta.fields, *model._meta.many_to_many]
    sources = {source: each.name for each in columns for source in (each.name, each.attname)}
    if issubclass(model, AnyScopeRecord):
        sources["scope"] = "scope_id"
    fields = _shared(SERIALIZERS[model]).fields
    return {name: sources[str(f.source)] for name, f in fields.items() if f.source in sources}


def as_rows(records: models.QuerySet[Any], serializer: type[RecordSerializer]) -> Any:
    """Return named tuples if the serializer needs only columns, and model instances otherwise.

    Named tuples take half as long to build.
    """
    meta = records.model._meta
    sources = {each.source for each in _shared(serializer).fields.values()}
    if not sources <= {each.name for each in [*meta.fields, *meta.many_to_many]}:
        return records.prefetch_related(*serializer.prefetch)
    return records.values_list(*(each.attname for each in meta.fields), named=True)


def represent_each(rows: Sequence[Any], serializer: type[RecordSerializer]) -> list[dict[str, Any]]:
    """Serialize records, or the result of `as_rows`, in a fixed number of queries."""
    readers = dict(_shared(serializer).readers)
    for column in cast(type[Record], serializer.Meta.model)._meta.many_to_many:
        if column.name in readers:
            readers[column.name] = _members_among(rows, column)
    return [{name: read(row) for name, read in readers.items()} for row in rows]


def _members_among(rows: Sequence[Any], column: Any) -> Callable[[Any], list[UUID]]:
    members = member_ids(column, [each.id for each in rows])
    return lambda row: members[row.id]
