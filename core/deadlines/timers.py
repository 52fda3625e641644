"""Set and cancel deadlines, from inside the action that makes them necessary."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet

from core.access.actor import MACS, Actor
from core.deadlines.models import Deadline
from core.journal import writing
from core.records import Record

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Timer(Generic[R]):
    """A kind of deadline. A record has at most one of each kind pending."""

    kind: str
    act: Callable[[Actor, R], None]

    def set(self, record: R, due_at: datetime, summary: str) -> None:
        scope = record.scope
        deadline = self._pending(record).first() or Deadline(
            scope_kind=scope.kind, scope_id=scope.id, kind=self.kind, about=str(record.ref)
        )
        if (deadline.due_at, deadline.summary) != (due_at, summary):
            deadline.due_at = deadline.attempt_at = due_at
            deadline.summary = summary
            writing.save(MACS, deadline, "set", f"Deadline set: {summary}")

    def cancel(self, record: R) -> None:
        for deadline in self._pending(record):
            cancel_deadline(deadline)

    def _pending(self, record: R) -> QuerySet[Deadline]:
        return Deadline.objects.filter(
            kind=self.kind, about=str(record.ref), status=Deadline.Status.PENDING
        )


def cancel_deadline(deadline: Deadline) -> None:
    deadline.status = Deadline.Status.CANCELLED
    writing.save(MACS, deadline, "cancelled", f"Deadline canceled: {deadline}")


TIMERS: dict[str, Timer[Any]] = {}


def timer(kind: str, act: Callable[[Actor, R], None]) -> Timer[R]:
    """Define a kind of deadline. `act` must check that the deadline still applies."""
    if kind in TIMERS:
        raise ValueError(f"The timer {kind} is defined twice.")
    TIMERS[kind] = Timer(kind, act)
    return TIMERS[kind]
