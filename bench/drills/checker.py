"""Check a drill from what its clients saw, without importing MACS or reading its database."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

Event = dict[str, Any]
# The time allowed between saving a task and setting its deadline, in one transaction.
SLACK = timedelta(seconds=1)


@dataclass
class ListenerLog:
    """What one listener received, across all of its connections."""

    # The scopes that the drill let it see, and the seq after which it began.
    permitted: set[str]
    after: int
    events: list[Event] = field(default_factory=list)
    connections: int = 0


@dataclass
class DrillLog:
    # The text of each write that was acknowledged, and the id in its reply.
    acknowledged: dict[str, str] = field(default_factory=dict)
    # The status and Retry-After header of each failed response.
    refusals: list[tuple[int, str | None]] = field(default_factory=list)
    broken_requests: int = 0
    # The text of each write that was retried until the writer timed out.
    abandoned: list[str] = field(default_factory=list)
    listeners: dict[str, ListenerLog] = field(default_factory=dict)
    # The final state, as listed by an administrator after the drill.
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


def faults_in(seen: DrillLog) -> list[str]:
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


def _in_writes(seen: DrillLog) -> Iterator[str]:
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
            yield f"the write {text[:40]!r} is not stored and journaled as it was acknowledged"
    for text in copies.keys() - seen.acknowledged.keys():
        yield f"{text[:40]!r} is stored, but was never acknowledged to a client"


def _in_stream(heard: ListenerLog, seen: DrillLog) -> Iterator[str]:
    due = [e for e in seen.journal if e["seq"] > heard.after and e["scope"] in heard.permitted]
    expected, got = [each["seq"] for each in due], [each["seq"] for each in heard.events]
    if not expected:
        yield "expected no events, so the drill proves nothing"
    if missed := set(expected) - set(got):
        yield f"missed {len(missed)} events, from {min(missed)}"
    if unexpected := set(got) - set(expected):
        yield (
            f"got {len(unexpected)} events that it may not see, or that are gone, "
            f"from {min(unexpected)}"
        )
    if len(got) != len(set(got)):
        yield "got an event twice"
    elif got != sorted(got):
        yield "got events out of order"
    elif got == expected and heard.events != due:
        yield "got an event that differs from the journal's"


def _in_deadlines(seen: DrillLog) -> Iterator[str]:
    effects = Counter((each["type"], each["data"].get("about")) for each in seen.journal)
    if not any(effect == "deadline.passed" for effect, _ in effects):
        yield "no deadline passed"
    for task in seen.tasks:
        due_at, stored_at = map(datetime.fromisoformat, (task["due_at"], task["updated_at"]))
        about = f"task:{task['id']}"
        # If an outage delayed a task until it was due, it gets its advisory at once and no
        # deadline.
        has_deadline = due_at > stored_at + SLACK or effects["deadline.set", about] > 0
        for effect, expected in [("deadline.passed", has_deadline), ("advisory.opened", True)]:
            if (times := effects[effect, about]) != expected:
                yield f"{effect} came {times} times for {task['text']!r}"
