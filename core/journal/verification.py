"""Detect events that were edited or removed, and sign checkpoints for intact events."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Max

from core.journal import signing
from core.journal.chain import hash_event, head_of_chain
from core.journal.models import Checkpoint, Event
from core.journal.queries import read_cursor

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Verdict:
    events: int
    signed_until: int
    faults: list[str]


def verify() -> Verdict:
    """Check the whole journal.

    This is safe during writes, because it reads the checkpoints before the events that they cover.
    """
    copy = signing.read_copy()
    checkpoints = list(Checkpoint.objects.order_by("seq"))
    last_stored = Event.objects.aggregate(last=Max("seq"))["last"] or 0
    head = read_cursor()

    faults = list(_checkpoint_faults(checkpoints, copy))
    if last_stored > head:
        faults.append(f"event {last_stored} is past the journal's counter, which is at {head}")
    genuine = [each for each in [*checkpoints, copy] if each and signing.is_genuine(each)]
    signed_until = max((each.seq for each in genuine), default=0)
    signed = {seq: digest for each in genuine for seq, digest in each.heads}
    faults += _chain_faults(after=0, until=max(head, signed_until), signed=signed, heads={})
    return Verdict(head, signed_until, faults)


def sign_checkpoint() -> None:
    """Sign the events since the last checkpoint, unless they have been tampered with."""
    copy = signing.read_copy()
    previous = Checkpoint.objects.order_by("seq").last()
    after, until = previous.seq if previous else 0, read_cursor()
    if copy and copy.seq > after:
        logger.error("Not signing the journal: %s is missing. Run `macs verify`.", copy)
        return
    if until <= after:
        return
    heads: dict[UUID, Event] = {}
    if fault := next(_chain_faults(after=after, until=until, signed={}, heads=heads), None):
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
        elif checkpoint.previous_seq not in stored:
            yield f"the checkpoint at event {checkpoint.previous_seq} is missing"
    if copy and copy.seq not in stored:
        yield f"{copy} is missing"


def _chain_faults(
    *, after: int, until: int, signed: dict[int, str], heads: dict[UUID, Event]
) -> Iterator[str]:
    """Check a range of the journal, and leave each scope's last event in `heads`."""
    expected, last_gap = after + 1, 0
    for event in Event.objects.filter(seq__gt=after, seq__lte=until).order_by("seq").iterator():
        if event.seq > expected:
            yield _missing(expected, event.seq - 1)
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
    if expected <= until:
        yield _missing(expected, until)


def _missing(first: int, last: int) -> str:
    return f"event {first} is missing" if first == last else f"events {first} to {last} are missing"
