"""The unit of work: one transaction that changes rows and appends the events that tell of it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast
from uuid import UUID

from django.db import OperationalError, transaction

from core.journal import chain
from core.journal.models import Counter, Event
from core.journal.turns import turn_to_write
from core.records import Record, Ref
from core.stream import bell

P = ParamSpec("P")
T = TypeVar("T")


@dataclass
class Work:
    events: list[Event] = field(default_factory=list)
    locked: set[Ref] = field(default_factory=set)
    new_scopes: set[UUID] = field(default_factory=set)
    # The freshest copy of each scope that was read under its lock or saved.
    scopes: dict[Ref, Record] = field(default_factory=dict)
    # Followers waiting to run, each once: those that change facts, then those that only read them.
    waiting: dict[Hashable, Callable[[], None]] = field(default_factory=dict)
    waiting_last: dict[Hashable, Callable[[], None]] = field(default_factory=dict)
    # What those that only read have read, so that they can share it until a fact changes.
    readings: dict[Hashable, Any] = field(default_factory=dict)
    access_changed: bool = False
    in_action: bool = False

    def run_followers(self) -> None:
        while queue := self.waiting or self.waiting_last:
            if queue is self.waiting:
                self.readings.clear()
            queue.pop(next(iter(queue)))()
        self.readings.clear()

    def read_once(self, name: Hashable, read: Callable[[], T]) -> T:
        """For followers that run last, and so change none of the facts that they read."""
        if name not in self.readings:
            self.readings[name] = read()
        return cast(T, self.readings[name])

    def close(self) -> None:
        if self.access_changed:
            Counter.advance(Counter.ACCESS)
        if self.events:
            chain.append(self.events, new_scopes=self.new_scopes)
        if self.events or self.access_changed:
            transaction.on_commit(bell.ring)


_work: ContextVar[Work | None] = ContextVar("work", default=None)


def current_work() -> Work:
    work = _work.get()
    if work is None:
        raise RuntimeError("Records change only inside an action.")
    return work


@contextmanager
def unit_of_work() -> Iterator[Work]:
    """Begin a unit of work, or join the one under way. An exception undoes all of it."""
    if joined := _work.get():
        with transaction.atomic(savepoint=False):
            yield joined
        return
    work = Work()
    reset = _work.set(work)
    try:
        with turn_to_write(), transaction.atomic():
            yield work
            work.close()
    finally:
        _work.reset(reset)


def action(function: Callable[P, T]) -> Callable[P, T]:
    """Make a function a write. Followers run when the outermost action returns."""

    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        with unit_of_work() as work:
            outermost, work.in_action = not work.in_action, True
            result = function(*args, **kwargs)
            if outermost:
                work.run_followers()
                work.in_action = False
            return result

    return run


def rehearse(write: Callable[[], object]) -> None:
    """Raise whatever would refuse a write, and change nothing."""
    with turn_to_write(), transaction.atomic():
        # As if inside another action, so that no follower runs.
        reset = _work.set(Work(in_action=True))
        try:
            write()
        finally:
            _work.reset(reset)
        transaction.set_rollback(True)


def is_deadlock(error: OperationalError) -> bool:
    """Actions that reach into several scopes can cross. PostgreSQL then undoes one."""
    return getattr(error.__cause__, "sqlstate", None) == "40P01"
