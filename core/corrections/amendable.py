"""What can be amended. Each kind of record is declared once, in an `amendments.py`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from core.access.actor import Actor
from core.accounts.models import Account
from core.api.inputs import Input
from core.api.operations import Operation
from core.api.representation import SERIALIZERS
from core.api.routing import VIEW_SETS
from core.corrections.strike_terms import May
from core.records import Record

R = TypeVar("R", bound=Record)

TENURE = ("started_at", "ended_at")


@dataclass(frozen=True)
class Amendment(Generic[R]):
    """One correction. `record` has the new values, and `before` has the old ones."""

    actor: Actor
    record: R
    before: R
    given: Mapping[str, Any]
    reason: str

    def changes(self, *names: str) -> bool:
        value_of = self.record.serializable_value
        return any(value_of(name) != self.before.serializable_value(name) for name in names)


@dataclass(frozen=True)
class Amendable:
    """How one kind of record is amended. Creating an Amendable registers it.

    A field that is not listed here goes through the kind's ordinary edit, and so obeys its rules.
    """

    model: type[Record]
    # Any one of these rights in the record's scope is enough.
    by: Sequence[str]
    # Who else may amend a record, such as its author.
    also_by: Callable[[May, Account, Any], bool] | None = None
    fields: Sequence[str] = ()
    # When things were observed, in the order in which they happen.
    times: Sequence[str] = ()
    # The times that can be cleared, which undoes what happened then.
    undoes: Sequence[str] = ()
    # Declares any of the `fields` that the model does not have. `check` must apply those.
    takes: type[Input] = Input
    # Runs before the record is saved. It refuses the amendment, or adjusts what depends on it.
    check: Callable[[Amendment[Any]], None] | None = None

    def __post_init__(self) -> None:
        _ensure_undeclared(self.model)
        AMENDABLE[self.model] = self

    @property
    def own_fields(self) -> list[str]:
        return [*self.fields, *self.times]

    @cached_property
    def route(self) -> str:
        shown_as = SERIALIZERS[self.model]
        return next(name for name, view in VIEW_SETS.items() if view.serializer_class is shown_as)

    @cached_property
    def edit(self) -> Operation | None:
        handler = getattr(VIEW_SETS[self.route], "partial_update", None)
        return handler.operation if handler else None

    def is_allowed(self, may: May, account: Account | None, record: Record) -> bool:
        if any(may(right, record) for right in self.by):
            return True
        return bool(self.also_by and account and self.also_by(may, account, record))


AMENDABLE: dict[type[Record], Amendable] = {}
# Why each other kind cannot be amended, and what to do instead.
NOT_AMENDABLE: dict[type[Record], str] = {}


def not_amendable(*models: type[Record], because: str) -> None:
    for model in models:
        _ensure_undeclared(model)
        NOT_AMENDABLE[model] = because


def _ensure_undeclared(model: type[Record]) -> None:
    if model in AMENDABLE or model in NOT_AMENDABLE:
        raise ValueError(f"Amending a {model.subject_kind} is defined twice.")
