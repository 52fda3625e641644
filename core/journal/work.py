"""The unit of work: one transaction that changes rows and appends the matching events."""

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
from core.journal.write_lock import sqlite_write_lock
from core.records import Record, Ref
from core.stream import bell

P = ParamSpec("P")
T = TypeVar("T")


@dataclass
class Work:
    events: list[Event] = field(default_factory=list)
    locked: set[Ref] = field(default_factory=set)
    new_scopes: set[UUID] = field(default_factory=set)
    # The latest copy of each scope that was saved, or loaded under its lock.
    scopes: dict[Ref, Record] = field(default_factory=dict)
    # Queued followers, each of which runs once. Those in `waiting` change data and run first. Those
    # in `waiting_last` only read that data.
    waiting: dict[Hashable, Callable[[], None]] = field(default_factory=dict)
    waiting_last: dict[Hashable, Callable[[], None]] = field(default_factory=dict)
    # Query results that the `waiting_last` followers share until the data changes.
    readings: dict[Hashable, Any] = field(default_factory=dict)
    access_changed: bool = False
    in_action: bool = False

    def run_followers(self) -> None:
        while queue := self.waiting or self.waiting_last:
            if queue is self.waiting:
                self.readings.clear()
            queue.pop(next(iter(queue)))()
        self.readings.clear()

    def run_changing_followers(self) -> None:
        """Bring the records up to date partway through an action. Rules and access still wait."""
        while self.waiting:
            self.readings.clear()
            self.waiting.pop(next(iter(self.waiting)))()

    def read_once(self, name: Hashable, read: Callable[[], T]) -> T:
        """Cache a read for the followers that run last, which never change what they read."""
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


def pending_events() -> list[Event]:
    """Return the events that the current unit of work, if there is one, has yet to append."""
    work = _work.get()
    return work.events if work else []


def is_being_journaled(record: Record, verb: str) -> bool:
    """Return whether the current unit of work has done this to the record."""
    wanted = (f"{record.subject_kind}.{verb}", record.id)
    return any((each.type, each.subject_id) == wanted for each in pending_events())


@contextmanager
def unit_of_work() -> Iterator[Work]:
    """Begin a unit of work, or join the current one. An exception rolls back all of it."""
    if joined := _work.get():
        with transaction.atomic(savepoint=False):
            yield joined
        return
    work = Work()
    reset = _work.set(work)
    try:
        with sqlite_write_lock(), transaction.atomic():
            yield work
            work.close()
    finally:
        _work.reset(reset)


def action(function: Callable[P, T]) -> Callable[P, T]:
    """Mark a function as a write. Followers run when the outermost action returns."""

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


def dry_run(write: Callable[[], object]) -> None:
    """Run a write and roll it back, to raise any error that the real write would raise."""
    with sqlite_write_lock(), transaction.atomic():
        # Act as if inside another action, so that no followers run.
        reset = _work.set(Work(in_action=True))
        try:
            write()
        finally:
            _work.reset(reset)
        transaction.set_rollback(True)


def is_deadlock(error: OperationalError) -> bool:
    """Actions that lock several scopes can deadlock. PostgreSQL then rolls one of them back."""
    return getattr(error.__cause__, "sqlstate", None) == "40P01"
