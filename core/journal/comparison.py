"""Compare each record with its last event, to find changes made outside the journal."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby, islice
from operator import itemgetter
from typing import Any
from uuid import UUID

import orjson
from django.core.exceptions import ObjectDoesNotExist
from django.db import models
from django.db.migrations import AddField
from django.db.migrations.loader import MigrationLoader

from core.api.encoding import encode
from core.api.representation import represent, stored_fields
from core.journal.models import Event
from core.journal.struck import is_removal
from core.records import RECORD_TYPES, Record, Ref

# Few enough to hold in memory, even if each is a large boundary.
BATCH_SIZE = 100
# What reading a row raises if SQL has put something impossible in it.
UNREADABLE = (ValueError, TypeError, AttributeError, ArithmeticError, ObjectDoesNotExist)

Proof = Callable[[], Iterator[str]]
PROOFS: list[Proof] = []


def proof(check: Proof) -> Proof:
    """Register a function that yields faults in data that events do not hold, but can prove."""
    PROOFS.append(check)
    return check


@dataclass(frozen=True)
class Difference:
    record: Ref
    description: str
    is_deletion: bool = False

    def __str__(self) -> str:
        return f"{self.record} {self.description}"


def find_differences() -> Iterator[Difference]:
    """Yield each record that was edited, added or deleted. Call this within a snapshot."""
    subjects = Event.objects.values_list("subject_kind", "subject_id")
    latest = subjects.annotate(last=models.Max("seq")).order_by("subject_kind", "subject_id")
    journaled: Counter[str] = Counter()
    for kind, rows in groupby(latest.iterator(), key=itemgetter(0)):
        # An unknown kind comes from an altered event, which the hash chain reports.
        while kind in RECORD_TYPES and (seqs := [row[2] for row in islice(rows, BATCH_SIZE)]):
            events = list(Event.objects.filter(seq__in=seqs).order_by("seq"))
            records = _load(RECORD_TYPES[kind], [each.subject_id for each in events])
            journaled[kind] += len(records)
            yield from filter(None, (_compare(each, records) for each in events))
    for kind, model in RECORD_TYPES.items():
        if model._base_manager.count() > journaled[kind]:
            yield from _added(model)


def _load(model: type[Record], ids: list[UUID]) -> dict[UUID, Record | None]:
    """Return the rows that exist, with None for each that cannot be read."""
    try:
        return {each.id: each for each in model._base_manager.filter(pk__in=ids)}
    except UNREADABLE:
        if len(ids) == 1:
            return {ids[0]: None}
        return {pk: row for each in ids for pk, row in _load(model, [each]).items()}


def _compare(event: Event, records: dict[UUID, Record | None]) -> Difference | None:
    if _is_readable_removal(event):
        description = f"was put back outside the journal, after {event}"
        return Difference(event.subject, description) if event.subject_id in records else None
    if event.subject_id not in records:
        description = f"was deleted outside the journal, after {event}"
        return Difference(event.subject, description, is_deletion=True)
    unreadable = Difference(event.subject, f"cannot be compared with {event}: one is damaged")
    if (record := records[event.subject_id]) is None:
        return unreadable
    try:
        changed = ", ".join(_changed_fields(record, orjson.loads(event.data)))
    except UNREADABLE:
        return unreadable
    description = f"was edited outside the journal, after {event}: {changed}"
    return Difference(event.subject, description) if changed else None


def _is_readable_removal(event: Event) -> bool:
    try:
        return is_removal(event)
    except UNREADABLE:
        return False


def _changed_fields(record: Record, journaled: dict[str, Any]) -> Iterator[str]:
    model, stored = type(record), orjson.loads(encode(represent(record)))
    for name, column in stored_fields(model).items():
        if name in journaled:
            if stored[name] != journaled[name]:
                yield name
        # The event is older than the field, which must still be as its migration left it.
        elif (key := (model._meta.label_lower, column)) in _values_at_upgrade():
            value = stored[name] if _is_set(model, column) else record.serializable_value(column)
            if value != _values_at_upgrade()[key]:
                yield name


def _is_set(model: type[Record], column: str) -> bool:
    return bool(model._meta.get_field(column).many_to_many)


@cache
def _values_at_upgrade() -> dict[tuple[str, str], object]:
    """Return the value that each added column got in existing rows, by model and column."""
    values: dict[tuple[str, str], object] = {}
    for (app, _), migration in MigrationLoader(None).disk_migrations.items():
        for added in () if migration.initial else migration.operations:
            if not isinstance(added, AddField):
                continue
            key, field = (f"{app}.{added.model_name.lower()}", added.name), added.field
            if field.many_to_many:
                values[key] = []
            elif not callable(field.default) or field.default in (list, dict, models.NOT_PROVIDED):
                # A foreign key's own method needs its target, which a migration only names.
                values[key] = models.Field.get_default(field)
    return values


def _added(model: type[Record]) -> Iterator[Difference]:
    kind = model.subject_kind
    events = Event.objects.filter(subject_kind=kind, subject_id=models.OuterRef("pk"))
    unjournaled = model._base_manager.filter(~models.Exists(events))
    for pk in unjournaled.values_list("pk", flat=True).iterator():
        yield Difference(Ref(kind, pk), "was added outside the journal")
