"""Detect events and records that were tampered with, and sign checkpoints for intact events."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from uuid import UUID

from django.db.models import Max

from core.deadlines.models import Deadline
from core.journal import signing
from core.journal.chain import hash_event, head_of_chain
from core.journal.comparison import PROOFS, find_differences
from core.journal.models import Checkpoint, Event
from core.journal.queries import read_cursor
from core.snapshot import read_snapshot

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Verdict:
    events: int
    signed_until: int
    faults: list[str]
    signed_events: int = 0
    warnings: list[str] = field(default_factory=list)


def verify() -> Verdict:
    """Check the whole journal, and every record against it. This is safe during writes."""
    # Read the copy first, so that the snapshot holds its checkpoint.
    copy = signing.read_copy()
    with read_snapshot():
        verdict = _verify_journal(copy)
        for difference in find_differences():
            # Deleting deadlines is how the clocks are stopped in a copy. It rewrites no history.
            is_timer = difference.is_deletion and difference.record.kind == Deadline.subject_kind
            (verdict.warnings if is_timer else verdict.faults).append(str(difference))
        verdict.faults.extend(fault for check in PROOFS for fault in check())
    return verdict


def _verify_journal(copy: Checkpoint | None) -> Verdict:
    checkpoints = list(Checkpoint.objects.order_by("seq"))
    last_stored = Event.objects.aggregate(last=Max("seq"))["last"] or 0
    head = read_cursor()

    faults = list(_checkpoint_faults(checkpoints, copy))
    if last_stored > head:
        faults.append(f"event {last_stored} is past the journal's counter, which is at {head}")
    genuine = [each for each in [*checkpoints, copy] if each and signing.is_genuine(each)]
    gaps = [each for each in genuine if each.is_gap]
    signed_until = max((each.seq for each in genuine if not each.is_gap), default=0)
    signed = {seq: digest for each in genuine for seq, digest in each.heads}
    until = max([head, *(each.seq for each in genuine)])
    faults += _chain_faults(after=0, until=until, signed=signed, heads={}, gaps=gaps)
    return Verdict(
        _events_up_to(head, gaps), signed_until, faults, _events_up_to(signed_until, gaps)
    )


def _events_up_to(seq: int, gaps: Sequence[Checkpoint]) -> int:
    return seq - sum(each.seq - each.previous_seq for each in gaps if each.seq <= seq)


def sign_checkpoint() -> None:
    """Sign the events since the last checkpoint, unless they have been tampered with."""
    copy = signing.read_copy()
    previous = Checkpoint.objects.exclude(heads=[]).order_by("seq").last()
    after, until = previous.seq if previous else 0, read_cursor()
    if copy and copy.seq > after:
        logger.error("Not signing the journal: %s is missing. Run `macs verify`.", copy)
        return
    later = Checkpoint.objects.filter(seq__gt=after).order_by("seq")
    gaps = [each for each in later if each.is_gap and signing.is_genuine(each)]
    for gap in reversed(gaps):
        if until == gap.seq:
            until = gap.previous_seq
    if until <= after:
        return
    heads: dict[UUID, Event] = {}
    faults = _chain_faults(after=after, until=until, signed={}, heads=heads, gaps=gaps)
    if fault := next(faults, None):
        logger.error("Not signing the journal: %s. Run `macs verify`.", fault)
        return
    checkpoint = Checkpoint(
        seq=until, previous_seq=after, heads=sorted([e.seq, e.hash] for e in heads.values())
    )
    checkpoint.signature = signing.sign(checkpoint)
    # Another worker may be signing the same events.
    Checkpoint.objects.bulk_create([checkpoint], ignore_conflicts=True)
    signing.save_copy(checkpoint)


def _checkpoint_faults(checkpoints: list[Checkpoint], copy: Checkpoint | None) -> Iterator[str]:
    stored = {0} | {checkpoint.seq for checkpoint in checkpoints}
    for checkpoint in checkpoints:
        if not signing.is_genuine(checkpoint):
            yield f"{checkpoint} was altered, or was not signed with this folder's journal.key"
        elif checkpoint.previous_seq not in stored and not checkpoint.is_gap:
            yield f"the checkpoint at event {checkpoint.previous_seq} is missing"
    if copy and copy.seq not in stored:
        yield f"{copy} is missing"


def _chain_faults(
    *,
    after: int,
    until: int,
    signed: dict[int, str],
    heads: dict[UUID, Event],
    gaps: Sequence[Checkpoint],
) -> Iterator[str]:
    """Check a range of the journal, and leave each scope's last event in `heads`."""
    expected, last_gap = after + 1, 0
    for event in Event.objects.filter(seq__gt=after, seq__lte=until).order_by("seq").iterator():
        for fault in _missing_outside(gaps, expected, event.seq - 1):
            yield fault
            last_gap = event.seq - 1
        expected = event.seq + 1

        previous = heads.get(event.scope_id)
        if previous:
            previous_hash = previous.hash
        else:
            previous_hash = head_of_chain(event.scope_id, before=event.seq) if after else ""
        if hash_event(event, previous_hash) != event.hash:
            after_gap = last_gap > (previous.seq if previous else 0)
            cause = "follows a missing event, or was altered" if after_gap else "was altered"
            yield f"{event} {cause}"
        elif signed.get(event.seq, event.hash) != event.hash:
            yield f"{event}, or one before it in {event.scope}, was rewritten after being signed"
        heads[event.scope_id] = Event(seq=event.seq, hash=event.hash)
    yield from _missing_outside(gaps, expected, until)


def _missing_outside(gaps: Sequence[Checkpoint], first: int, last: int) -> Iterator[str]:
    """Report a range that has no events, except for the parts that a restore skipped."""
    for gap in gaps:
        if first <= gap.seq and gap.previous_seq < last:
            if first <= gap.previous_seq:
                yield _missing(first, gap.previous_seq)
            first = gap.seq + 1
    if first <= last:
        yield _missing(first, last)


def _missing(first: int, last: int) -> str:
    return f"event {first} is missing" if first == last else f"events {first} to {last} are missing"
