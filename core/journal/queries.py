from collections.abc import Collection
from dataclasses import dataclass
from typing import Any
from uuid import UUID

import orjson
from django.db.models import QuerySet

from core.access.policy import Viewer
from core.journal.gaps import gap_around
from core.journal.models import Counter, Event, WithheldEvent
from core.prepared import fetch
from core.problems import Conflict
from core.records import SYSTEM, VIEW
from core.search import containing

# The size limit for a page of events. A single perimeter can be half a megabyte.
PAGE_BYTES = 512 * 1024


@dataclass(frozen=True)
class EventPage:
    events: list[Event]
    # Every event up to here has been considered.
    cursor: int


def read_cursor() -> int:
    """Return the seq of the last committed event. Read it before the rows that it covers."""
    return Counter.read(Counter.JOURNAL)[0]


def ensure_cursor_is_known(after: int, head: int) -> None:
    if after > head:
        detail = f"The journal ends at {head}, before your cursor {after}."
    elif after < head and (gap := gap_around(after)):
        detail = (
            f"MACS was restored from a backup that ends at {gap.previous_seq}, "
            f"before your cursor {after}."
        )
    else:
        return
    raise Conflict(
        detail,
        code="cursor_ahead",
        field="after",
        next_step="Reload your data, and continue from the cursor in that response.",
    )


def is_id_taken(identifier: UUID) -> bool:
    """Return whether any kind of record has this id. Grants and chains are keyed by id alone."""
    return identifier == SYSTEM.id or bool(fetch(_any_event_of, identifier))


def _any_event_of(subject_id: UUID) -> QuerySet[Event, int]:
    return Event.objects.filter(subject_id=subject_id).values_list("seq", flat=True)[:1]


def withheld_from(viewer: Viewer) -> QuerySet[WithheldEvent]:
    return WithheldEvent.objects.exclude(source_id__in=viewer.scopes_with(VIEW))


def visible_events(viewer: Viewer, scope_ids: Collection[UUID] = ()) -> QuerySet[Event]:
    withheld = withheld_from(viewer).values("seq")
    events = Event.objects.filter(viewer.event_condition()).exclude(seq__in=withheld)
    return events.filter(scope_id__in=scope_ids) if scope_ids else events


def search_events(events: QuerySet[Event], words: str) -> QuerySet[Event]:
    return containing(events, words, ["summary", "actor_name", "on_behalf_of_name"])


def read_page(events: QuerySet[Event], *, after: int, until: int, limit: int) -> EventPage:
    page: list[Event] = []
    size = 0
    for event in events.filter(seq__gt=after, seq__lte=until).order_by("seq")[:limit]:
        if page and size + len(event.data) > PAGE_BYTES:
            return EventPage(page, page[-1].seq)
        page.append(event)
        size += len(event.data)
    return EventPage(page, page[-1].seq if len(page) == limit else until)


def represent_event(event: Event) -> dict[str, Any]:
    return {
        "seq": event.seq,
        "type": event.type,
        "scope": str(event.scope),
        "subject": str(event.subject),
        "actor": event.actor_id,
        "actor_name": event.actor_name,
        "on_behalf_of": event.on_behalf_of_id,
        "on_behalf_of_name": event.on_behalf_of_name,
        "occurred_at": event.occurred_at,
        "recorded_at": event.recorded_at,
        "summary": event.summary,
        "data": orjson.Fragment(event.data),
        "hash": event.hash,
    }
