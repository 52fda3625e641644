"""Takes back what other scopes copied from a scope that is now concealed.

Events never change, because they are hashed. They are withheld instead, and the records that they
describe are edited.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import orjson
from django.db.models import QuerySet

from core.access.actor import MACS
from core.api.encoding import encode
from core.api.representation import represent
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Event, WithheldEvent
from core.records import Record, Scope

# Takes a record as the API shows it, and returns new values for the fields that may hold a copy.
Redaction = Callable[[Mapping[str, Any]], Mapping[str, Any]]


def redact(source: Scope, records: Iterable[Record], redaction: Redaction) -> None:
    """Edit these records, and withhold each of their events that the same edit would change."""
    for record in records:
        lock(record)
        for event in Event.objects.filter(subject_id=record.id):
            state = orjson.loads(event.data)
            if state | dict(redaction(state)) != state:
                _withhold(source, event, redaction)
        writing.amend(MACS, record, redaction(represent(record)))


def withhold(source: Scope, events: QuerySet[Event]) -> None:
    """Withhold events whose summaries name the source."""
    for event in events:
        _withhold(source, event, lambda state: {})


def stop_withholding(source: Scope) -> None:
    WithheldEvent.objects.filter(source_id=source.id).delete()


def _withhold(source: Scope, event: Event, redaction: Redaction) -> None:
    # An event can copy from several scopes, so each redaction builds on the one before.
    earlier = WithheldEvent.objects.filter(seq=event.seq).order_by("pk").last()
    state = orjson.loads((earlier or event).data)
    data = encode(state | dict(redaction(state))).decode()
    WithheldEvent.objects.create(seq=event.seq, source_id=source.id, data=data)
