"""Followers update derived data, in the same transaction as the change that it depends on.

They let a higher layer react to a lower layer, which is not allowed to import it. Their order is
set by `follower_order` in each `apps.py`.
"""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from core.journal.locks import locked_scope
from core.journal.work import Work, current_work
from core.ordering import run_order
from core.records import RECORD_TYPES, Record, Ref, Scope

R = TypeVar("R", bound=Record)
S = TypeVar("S", bound=Scope)


@dataclass(frozen=True)
class Follower:
    function: Callable[[Any], None]
    scope_type: type[Scope] | None = None
    last: bool = False
    unless: Callable[[Any], bool] | None = None


_followers: dict[type, list[Follower]] = defaultdict(list)


def follows(model: type[R]) -> Callable[[Callable[[R], None]], Callable[[R], None]]:
    """Call the function with each record of this type that an action has changed."""

    def register(function: Callable[[R], None]) -> Callable[[R], None]:
        _add(model, Follower(function))
        return function

    return register


def follows_within(
    scope_type: type[S],
    *models: type[Record],
    last: bool = False,
    unless: Callable[[Any], bool] | None = None,
) -> Callable[[Callable[[S], None]], Callable[[S], None]]:
    """Call the function once with each scope in which an action has changed such records."""

    def register(function: Callable[[S], None]) -> Callable[[S], None]:
        for model in models:
            _add(model, Follower(function, scope_type, last, unless))
        return function

    return register


def queue_followers(record: Record) -> None:
    """Queue a record's followers, because it or something that it depends on has changed."""
    work, scope = current_work(), record.scope
    for model in type(record).__mro__:
        for follower in _followers.get(model, ()):
            if not (follower.unless and follower.unless(record)):
                _queue(work, follower, record, scope)


def queue_followers_of_removal(record: Record) -> None:
    """Queue the followers of a removed record's scope. Its own followers would miss its row."""
    work = current_work()
    for model in type(record).__mro__:
        for follower in _followers.get(model, ()):
            if follower.scope_type:
                _queue(work, follower, record, record.scope)
            else:
                work.waiting.pop((follower.function, record.ref), None)
    if isinstance(record, Scope):
        for queue in (work.waiting, work.waiting_last):
            for key in [each for each in queue if isinstance(each, tuple) and record.ref in each]:
                del queue[key]


def _add(model: type[Record], follower: Follower) -> None:
    insort(_followers[model], follower, key=lambda each: run_order(each.function))


def _queue(work: Work, follower: Follower, record: Record, scope: Ref) -> None:
    function = follower.function
    queue = work.waiting_last if follower.last else work.waiting
    if follower.scope_type is None:
        queue[function, record.ref] = lambda: function(record)
    elif issubclass(RECORD_TYPES.get(scope.kind, Record), follower.scope_type):
        queue[function, scope] = lambda: function(locked_scope(scope))
