"""Carries a new name to the records that copied the old one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from core.access.actor import MACS
from core.corrections.amendable import Amendment
from core.corrections.amending import after_amending
from core.journal import writing
from core.journal.locks import lock, locked_scope
from core.records import Record

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Renaming(Generic[R]):
    record: R
    old: str
    new: str
    # A name that was wrong is corrected everywhere. One that has changed, as on marriage, stays
    # as it was in the record of a closed incident.
    is_correction: bool

    def among(self, copies: Iterable[Any]) -> Iterator[Any]:
        """Lock and yield those of these records that should get the new name."""
        for copy in sorted(copies, key=lambda each: (each.scope, each.created_at)):
            if self.is_correction or getattr(locked_scope(copy.scope), "is_open", True):
                lock(copy)
                yield copy


Follower = Callable[[Renaming[R]], None]
_followers: dict[type, list[Follower[Any]]] = defaultdict(list)


def on_rename(model: type[R]) -> Callable[[Follower[R]], Follower[R]]:
    def register(function: Follower[R]) -> Follower[R]:
        _followers[model].append(function)
        return function

    return register


def copies_name(model: type[Record], source: str, field: str = "name") -> None:
    """Declare that `field` holds the name of the record that the foreign key `source` names."""

    def follow(renaming: Renaming[Any]) -> None:
        copies = model._default_manager.filter(**{source: renaming.record, field: renaming.old})
        for copy in renaming.among(copies):
            writing.amend(MACS, copy, {field: renaming.new})
            if field == "name":
                spread_name(copy, renaming.old, is_correction=renaming.is_correction)

    named: Any = model._meta.get_field(source).related_model
    on_rename(named)(follow)


def spread_name(record: Any, old: str, *, is_correction: bool = False) -> None:
    """Call this after saving a record whose `name` may have changed."""
    if record.name != old:
        for follow in _followers.get(type(record), ()):
            follow(Renaming(record, old, record.name, is_correction))


@after_amending(Record)
def spread_corrected_name(amendment: Amendment[Any]) -> None:
    if type(amendment.record) in _followers:
        spread_name(amendment.record, amendment.before.name, is_correction=True)
