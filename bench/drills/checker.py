"""Judging a drill by what its clients saw. It imports nothing of MACS, and reads no store."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

Event = dict[str, Any]
# From storing a task to setting its deadline, in one transaction.
SLACK = timedelta(seconds=1)


@dataclass
class Heard:
    """By one listener, over however many sockets it took."""

    # The scopes that the drill let it see, and the seq after which it began.
    permitted: set[str]
    after: int
    events: list[Event] = field(default_factory=list)
    connections: int = 0


@dataclass
class Seen:
    # The text of each write that was acknowledged, and the id in its reply.
    acknowledged: dict[str, str] = field(default_factory=dict)
    # Each reply that was not a success: its status, and its Retry-After.
    refusals: list[tuple[int, str | None]] = field(default_factory=list)
    broken_requests: int = 0
    # The text of each write that was tried until its writer's patience ran out.
    abandoned: list[str] = field(default_factory=list)
    listeners: dict[str, Heard] = field(default_factory=dict)
    # Afterwards, as an administrator lists them.
    entries: list[dict[str, Any]] = field(default_factory=list)
    tasks: list[dict[str, Any]] = field(default_factory=list)
    journal: list[Event] = field(default_factory=list)
    # What `macs verify` said, if it failed.
    verify_error: str = ""

    def __str__(self) -> str:
        heard = self.listeners.values()
        return (
            f"{len(self.acknowledged):,} writes and {len(self.tasks):,} deadlines; "
            f"{len(self.refusals):,} refusals and {self.broken_requests:,} broken requests; "
            f"{sum(len(each.events) for each in heard):,} events heard by {len(heard)} listeners "
            f"over {sum(each.connections for each in heard)} sockets"
        )


def faults_in(seen: Seen) -> list[str]:
    return [
        *_in_writes(seen),
        *(f"{name} {e}" for name, heard in seen.listeners.items() for e in _in_stream(heard, seen)),
        *_in_deadlines(seen),
        *(
            f"a write got {status}, with Retry-After {retry_after}"
            for status, retry_after in set(seen.refusals)
            if status != 503 or not retry_after
        ),
        *([f"macs verify failed: {seen.verify_error}"] if seen.verify_error else []),
    ]


def _in_writes(seen: Seen) -> Iterator[str]:
    if not seen.acknowledged:
        yield "no write was acknowledged"
    for text in seen.abandoned:
        yield f"the write {text[:40]!r} never got through"
    stored = seen.entries + seen.tasks
    copies, ids = Counter(each["text"] for each in stored), {e["text"]: e["id"] for e in stored}
    created = Counter(e["data"]["id"] for e in seen.journal if e["data"]["revision"] == 1)
    for text, identifier in seen.acknowledged.items():
        if copies[text] != 1:
            yield f"the acknowledged write {text[:40]!r} is stored {copies[text]} times"
        elif ids[text] != identifier or created[identifier] != 1:
            yield f"the write {text[:40]!r} is not stored and journalled as it was acknowledged"
    for text in copies.keys() - seen.acknowledged.keys():
        yield f"{text[:40]!r} is stored, and no client was told so"


def _in_stream(heard: Heard, seen: Seen) -> Iterator[str]:
    due = [e for e in seen.journal if e["seq"] > heard.after and e["scope"] in heard.permitted]
    owed, got = [each["seq"] for each in due], [each["seq"] for each in heard.events]
    if not owed:
        yield "was owed nothing, which proves nothing"
    if missed := set(owed) - set(got):
        yield f"missed {len(missed)} events, from {min(missed)}"
    if unowed := set(got) - set(owed):
        yield f"got {len(unowed)} events that it may not see, or that are gone, from {min(unowed)}"
    if len(got) != len(set(got)):
        yield "got an event twice"
    elif got != sorted(got):
        yield "got events out of order"
    elif got == owed and heard.events != due:
        yield "got an event that differs from the journal's"


def _in_deadlines(seen: Seen) -> Iterator[str]:
    effects = Counter((each["type"], each["data"].get("about")) for each in seen.journal)
    if not any(effect == "deadline.passed" for effect, _ in effects):
        yield "no deadline passed"
    for task in seen.tasks:
        due_at, stored_at = map(datetime.fromisoformat, (task["due_at"], task["updated_at"]))
        about = f"task:{task['id']}"
        # One that an outage held up until it was due has its advisory at once, and no deadline.
        has_deadline = due_at > stored_at + SLACK or effects["deadline.set", about] > 0
        for effect, owed in [("deadline.passed", has_deadline), ("advisory.opened", True)]:
            if (times := effects[effect, about]) != owed:
                yield f"{effect} came {times} times for {task['text']!r}"
