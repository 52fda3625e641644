"""Number events, and link each scope's events into a hash chain."""

from collections.abc import Iterable, Sequence
from datetime import UTC
from hashlib import sha256
from uuid import UUID

import orjson
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone

from core.journal.models import Counter, Event
from core.prepared import first


def hash_event(event: Event, previous_hash: str) -> str:
    """Hash an event.

    Never change this function, because stored chains depend on every byte that it hashes. See
    docs/architecture.md.
    """
    fields = [
        previous_hash,
        event.seq,
        event.type,
        str(event.scope),
        str(event.subject),
        event.actor_id,
        event.actor_name,
        event.on_behalf_of_id,
        event.on_behalf_of_name,
        event.occurred_at.astimezone(UTC).isoformat(timespec="microseconds"),
        event.recorded_at.astimezone(UTC).isoformat(timespec="microseconds"),
        event.summary,
        event.data,
    ]
    return sha256(orjson.dumps(fields)).hexdigest()


def head_of_chain(scope_id: UUID, *, before: int) -> str:
    return first(_last_hash, scope_id, before) or ""


def _last_hash(scope_id: UUID, before: int) -> QuerySet[Event, str]:
    earlier = Event.objects.filter(scope_id=scope_id, seq__lt=before).order_by("-seq")
    return earlier.values_list("hash", flat=True)[:1]


def intact_events(events: QuerySet[Event]) -> list[Event]:
    """Return those that match their hashes, in order and in one query."""
    earlier = Event.objects.filter(scope_id=OuterRef("scope_id"), seq__lt=OuterRef("seq"))
    linked = events.annotate(previous=Subquery(earlier.order_by("-seq").values("hash")[:1]))
    return [e for e in linked.order_by("seq") if e.hash == hash_event(e, e.previous or "")]


def append(events: Sequence[Event], *, new_scopes: Iterable[UUID]) -> None:
    """Store events. Call this last in a transaction, because it locks the counter until commit."""
    start = Counter.advance(Counter.JOURNAL, by=len(events)) - len(events) + 1
    heads = dict.fromkeys(new_scopes, "")
    now = timezone.now()
    for seq, event in enumerate(events, start=start):
        if event.scope_id not in heads:
            heads[event.scope_id] = head_of_chain(event.scope_id, before=start)
        event.seq, event.recorded_at = seq, now
        event.hash = heads[event.scope_id] = hash_event(event, heads[event.scope_id])
    Event.objects.bulk_create(events)
