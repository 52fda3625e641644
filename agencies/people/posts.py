"""The kinds of post that end when their holder leaves. Each capability registers its own."""

from bisect import insort
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import Q, QuerySet

from agencies.directory.models import Agency
from agencies.people.models import Person
from core.accounts.models import Account
from core.ordering import run_order
from core.records import CURRENT, Record, Ref

R = TypeVar("R", bound=Record)


class Involvement(IntEnum):
    """How closely an agency is involved where a post is held."""

    NONE = 0
    TAKES_PART = 1
    RESPONSIBLE = 2


Involved = Mapping[UUID, Involvement]


@dataclass(frozen=True)
class PostKind:
    model: type[Record]
    # The condition that a post of this kind meets until it ends.
    in_effect: Q
    # Returns the agencies that are involved where a post is held.
    agencies: Callable[[Any], Involved]
    # Ends a post, and records the reason.
    end: Callable[[Any, str], None]

    @property
    def is_held_by_account(self) -> bool:
        return hasattr(self.model, "account")

    def current(self) -> QuerySet[Any]:
        return self.model._default_manager.filter(self.in_effect).order_by("created_at")

    def held_by(self, person: Person | None, account: Account | None) -> QuerySet[Any]:
        field, holder = ("account", account) if self.is_held_by_account else ("person", person)
        return self.current().filter(**{field: holder}) if holder else self.current().none()


POST_KINDS: list[PostKind] = []


def ends_on_leaving(
    model: type[R], *, agencies: Callable[[R], Involved], in_effect: Q = CURRENT
) -> Callable[[Callable[[R, str], None]], Callable[[R, str], None]]:
    """Register the function that ends a kind of post, which has a `person` or an `account`."""

    def register(end: Callable[[R, str], None]) -> Callable[[R, str], None]:
        kind = PostKind(model, in_effect, agencies, end)
        insort(POST_KINDS, kind, key=lambda each: run_order(each.end))
        return end

    return register


def responsible(*agency_ids: UUID | None) -> Involved:
    return dict.fromkeys(filter(None, agency_ids), Involvement.RESPONSIBLE)


def convening_agency(convener: str) -> Involved:
    """Return the agency that set up an area command or a JIC, unless an EOC did."""
    ref = Ref.parse(convener) if convener else None
    return responsible(ref.id if ref and ref.kind == Agency.subject_kind else None)
