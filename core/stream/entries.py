"""Events prepared for sockets. Each is read and encoded once, however many sockets need it."""

from dataclasses import dataclass
from functools import cache, lru_cache
from uuid import UUID

from django.db.models import QuerySet

from core.access.policy import Viewer
from core.api.encoding import encode
from core.journal.gaps import gap_around
from core.journal.models import Event
from core.journal.queries import read_page, represent_event, visible_events, withheld_from
from core.records import RECORD_TYPES, Ref

PAGE_SIZE = 250
# Within this many events of the end, reconnecting clients share cached pages. Older events are
# filtered in SQL for each client.
RECENT = 3000
MAX_BATCH_BYTES = 2 * 2**20


@dataclass(frozen=True)
class Entry:
    """An event, encoded once and shared by all sockets."""

    seq: int
    scope: Ref
    read_right: str
    text: str

    @classmethod
    def of(cls, event: Event) -> "Entry":
        right = RECORD_TYPES[event.subject_kind].read_right
        return cls(event.seq, event.scope, right, encode(represent_event(event)).decode())


def read_entries(events: QuerySet[Event], after: int, until: int) -> tuple[list[Entry], int]:
    """Return a page of entries, and the cursor up to which events were considered."""
    page = read_page(events, after=after, until=until, limit=PAGE_SIZE)
    return [Entry.of(event) for event in page.events], page.cursor


def missed_entries(
    viewer: Viewer, only: frozenset[UUID], after: int, head: int
) -> tuple[list[Entry], int]:
    """Return the next batch of events, up to `head`, that the viewer may see."""
    if head - after > RECENT:
        older, cursor = read_entries(visible_events(viewer, only), after, head - RECENT)
        # A client would be told to reload if it came back with a cursor from inside a gap.
        gap = gap_around(cursor)
        return older, gap.seq if gap else cursor
    entries, cursor = [], after - after % PAGE_SIZE
    while cursor < head:
        page, cursor = _shared_page(cursor, min(cursor - cursor % PAGE_SIZE + PAGE_SIZE, head))
        entries += [each for each in page if each.seq > after]
        if sum(len(each.text) for each in entries) > MAX_BATCH_BYTES:
            break
    withheld = set(withheld_from(viewer).filter(seq__gt=after).values_list("seq", flat=True))
    entries = [each for each in entries if each.seq not in withheld]
    grants = viewer.own_grants()

    @cache
    def may_see(right: str, scope: Ref) -> bool:
        return (not only or scope.id in only) and viewer.may(right, scope, grants[scope.id])

    return [each for each in entries if may_see(each.read_right, each.scope)], max(cursor, after)


@lru_cache(2 * RECENT // PAGE_SIZE)
def _shared_page(after: int, until: int) -> tuple[list[Entry], int]:
    return read_entries(Event.objects.all(), after, until)
