"""The numbers that the journal skips at a restore.

Events after the backup are lost, but clients may hold their numbers as cursors. Skipping those
numbers lets such a cursor be recognized for good. A gap is stored as a signed checkpoint with no
heads, so nobody without the key can pass off deleted events as one.
"""

from typing import TypedDict

from django.db.models import QuerySet
from django.utils import timezone

from core.journal import signing
from core.journal.models import Checkpoint, Counter
from core.prepared import first


class Restore(TypedDict):
    kept_until: int
    resumed_from: int


def open_gap(*, key: str) -> None:
    """Move the journal's counter past any number that the lost journal can have reached."""
    [kept_until] = Counter.read(Counter.JOURNAL)
    # The gap grows by 1,000 a second, so a second restore of one backup skips the first's events.
    resumed_from = Counter.advance(Counter.JOURNAL, by=int(timezone.now().timestamp() * 1000))
    gap = Checkpoint(seq=resumed_from, previous_seq=kept_until, heads=[])
    gap.signature = signing.sign(gap, key=key)
    gap.save(force_insert=True)
    Counter.advance(Counter.SKIPPED, by=resumed_from - kept_until)
    Counter.write(Counter.KEPT_UNTIL, kept_until)
    Counter.write(Counter.RESUMED_FROM, resumed_from)


def gap_around(cursor: int) -> Checkpoint | None:
    """Return the gap that a cursor is inside. The numbers at both of its ends are valid cursors."""
    following = first(_next_checkpoint, cursor)
    return following if following and following.is_gap and following.previous_seq < cursor else None


def latest_restore() -> Restore | None:
    kept_until, resumed_from = Counter.read(Counter.KEPT_UNTIL, Counter.RESUMED_FROM)
    return {"kept_until": kept_until, "resumed_from": resumed_from} if resumed_from else None


def _next_checkpoint(cursor: int) -> QuerySet[Checkpoint]:
    return Checkpoint.objects.filter(seq__gt=cursor).order_by("seq")[:1]
