"""The access policy: to see a record, an account needs its read right in its scope.

Anything that is not granted is denied.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Self, TypeVar
from uuid import UUID

from django.db.models import Q, QuerySet

from core.access import roles
from core.access.models import Badge, Grant
from core.accounts.models import Account
from core.prepared import fetch
from core.problems import NotFound
from core.records import (
    RECORD_TYPES,
    SYSTEM,
    VIEW_DIRECTORY,
    AnyScopeRecord,
    Record,
    Ref,
    Scope,
    kinds_of,
)

R = TypeVar("R", bound=Record)

# Pairs of (holder, role name).
Grants = Iterable[tuple[str, str]]


@cache
def _kinds_open_to_administrator() -> list[str]:
    return [SYSTEM.kind] + [
        kind
        for kind, model in RECORD_TYPES.items()
        if issubclass(model, Scope) and model.open_to_administrator
    ]


def _own_holders(account: Account) -> list[str]:
    holders = [roles.account_holder(account.id)]
    if account.person_id:
        holders.append(roles.person_holder(account.person_id))
    if account.is_admin:
        holders.append(roles.ADMINISTRATORS)
    return holders


def _grants_within(scope_ids: Collection[UUID]) -> QuerySet[Grant, tuple[UUID, str, str]]:
    return Grant.objects.filter(scope_id__in=scope_ids).values_list("scope_id", "holder", "role")


def _badges_of(holders: Collection[str]) -> QuerySet[Badge, tuple[str, str]]:
    return Badge.objects.filter(holder__in=holders).values_list("holder", "name")


def _parts_of(holder: str) -> QuerySet[Badge, UUID]:
    return Badge.objects.filter(holder=holder).values_list("scope_id", flat=True)


def _reach_of(account: Account) -> frozenset[UUID] | None:
    if (only := account.limited_to_incident) is None:
        return None
    return frozenset([only, *fetch(_parts_of, roles.whole_holder(only))])


def _grants_held_by(holders: Collection[str]) -> QuerySet[Grant, tuple[UUID, str, str]]:
    return Grant.objects.filter(holder__in=holders).values_list("scope_id", "holder", "role")


def _grants_of_roles(
    holders: Collection[str], names: Collection[str]
) -> QuerySet[Grant, tuple[UUID, str]]:
    return Grant.objects.filter(holder__in=holders, role__in=names).values_list("scope_id", "role")


def _by_scope(rows: Iterable[tuple[UUID, str, str]]) -> dict[UUID, list[tuple[str, str]]]:
    found = defaultdict(list)
    for scope_id, holder, role in rows:
        found[scope_id].append((holder, role))
    return found


def grants_in(scope_ids: Collection[UUID]) -> dict[UUID, list[tuple[str, str]]]:
    return _by_scope(fetch(_grants_within, scope_ids))


@dataclass(frozen=True)
class Audience:
    """Everyone who has a right in a scope. It is computed once, then checked for many viewers."""

    scope_id: UUID
    holders: set[str]
    is_everyone: bool

    @classmethod
    def of(cls, right: str, scope: Ref, grants: Grants) -> Self:
        holders = {holder for holder, role in grants if right in roles.ROLES[role].rights}
        if scope.kind in _kinds_open_to_administrator():
            holders.add(roles.ADMINISTRATORS)
        return cls(scope.id, holders, right == VIEW_DIRECTORY)


@dataclass(frozen=True)
class Viewer:
    """An account, with every holder name under which it can have a grant."""

    account: Account
    holders: frozenset[str]
    # For a token that is limited to one incident: that scope, and those that are parts of it.
    reach: frozenset[UUID] | None = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "reach", _reach_of(self.account))

    @classmethod
    def of(cls, account: Account) -> Self:
        return cls.of_each([account])[account.id]

    @classmethod
    def of_each(cls, accounts: Collection[Account]) -> dict[UUID, Self]:
        own = {account: _own_holders(account) for account in accounts}
        badges = defaultdict(list)
        for holder, name in fetch(_badges_of, {h for holders in own.values() for h in holders}):
            badges[holder].append(name)
        viewers = {}
        for account, holders in own.items():
            kept = [each for each in holders if roles.DEPARTED not in badges[each]]
            viewers[account.id] = cls(account, frozenset(kept).union(*(badges[h] for h in kept)))
        return viewers

    # One scope at a time

    def may(self, right: str, scope: Ref, grants: Grants | None = None) -> bool:
        """Whether the viewer has a right in a scope. Pass the scope's `grants` if known."""
        if right == VIEW_DIRECTORY:
            return True
        if grants is None:
            grants = self.grants_within(scope)
        return self.is_among(Audience.of(right, scope, grants))

    def grants_within(self, scope: Ref) -> Grants:
        """Return only this viewer's grants, because an agency can have a thousand members."""
        return fetch(
            lambda scope_id, holders: Grant.objects.filter(
                scope_id=scope_id, holder__in=holders
            ).values_list("holder", "role"),
            scope.id,
            self.holders,
        )

    def is_among(self, audience: Audience) -> bool:
        if audience.is_everyone:
            return True
        return self.reaches(audience.scope_id) and not self.holders.isdisjoint(audience.holders)

    def reaches(self, scope_id: UUID) -> bool:
        return self.reach is None or scope_id in self.reach

    def may_see(self, record: Record) -> bool:
        return self.may(record.read_right, record.scope)

    def may_anywhere(self, right: str) -> bool:
        return self.account.has_admin_access or self.scopes_with(right).exists()

    # Many scopes at a time

    def scopes_with(self, right: str) -> QuerySet[Grant, Any]:
        grants = Grant.objects.filter(holder__in=self.holders, role__in=roles.roles_with(right))
        if self.reach is not None:
            grants = grants.filter(scope_id__in=self.reach)
        return grants.values("scope_id")

    def scopes_by_right(self, rights: Collection[str]) -> dict[str, set[UUID]]:
        """Return where the viewer has each right, in one query, leaving out those held nowhere."""
        giving = {name for right in rights for name in roles.roles_with(right)}
        found = defaultdict(set)
        for scope_id, role in fetch(_grants_of_roles, self.holders, giving):
            if self.reaches(scope_id):
                for right in roles.ROLES[role].rights.intersection(rights):
                    found[right].add(scope_id)
        return dict(found)

    def permission_key(self) -> Hashable:
        """Return a key that viewers with the same rights share, ignoring their own accounts."""
        own = (self.holders & set(_own_holders(self.account))) - {roles.ADMINISTRATORS}
        held = {(scope, role) for scope, _, role in fetch(_grants_held_by, own)}
        elsewhere = frozenset(each for each in held if each[0] != self.account.id)
        return self.holders - own, elsewhere, self.account.limited_to_incident

    def own_grants(self) -> dict[UUID, list[tuple[str, str]]]:
        """Return this viewer's grants in every scope. They are all that `may` needs."""
        return _by_scope(fetch(_grants_held_by, self.holders))

    def visible(self, records: QuerySet[R]) -> QuerySet[R]:
        """Filter records to those that the viewer may read."""
        model = records.model
        right, column = model.read_right, model.scope_column
        if issubclass(model, AnyScopeRecord):
            return records.filter(self._condition_in_any_scope(right))
        if right == VIEW_DIRECTORY or self._administers(model.scope_kind_of_type()):
            return records
        if column is None:
            return records.none()
        condition = Q((f"{column}__in", self.scopes_with(right)))
        if other := model.other_scope_column:
            condition |= Q((f"{other}__in", self.scopes_with(right)))
            if self._administers(other.removesuffix("_id")):
                condition |= Q((f"{other}__isnull", False))
        return records.filter(condition)

    def event_condition(self) -> Q:
        kinds_by_right = defaultdict(list)
        for kind, model in RECORD_TYPES.items():
            kinds_by_right[model.read_right].append(kind)
        condition = Q(subject_kind__in=kinds_by_right.pop(VIEW_DIRECTORY, []))
        for right, kinds in kinds_by_right.items():
            condition |= Q(subject_kind__in=kinds) & self._condition_in_any_scope(right)
        return condition

    def _condition_in_any_scope(self, right: str) -> Q:
        condition = Q(scope_id__in=self.scopes_with(right))
        if self.account.has_admin_access:
            condition |= Q(scope_kind__in=_kinds_open_to_administrator())
        return condition

    def _administers(self, scope_kind: str) -> bool:
        return self.account.has_admin_access and scope_kind in _kinds_open_to_administrator()


def get_or_not_found(records: QuerySet[R], pk: UUID) -> R:
    record = records.filter(pk=pk).first()
    if record is None:
        raise not_found(records.model)
    return record


def find(viewer: Viewer, base: type[R], pk: UUID) -> R:
    """Return the record with this id, if the viewer may see it.

    The record can be of any concrete subclass of `base`.
    """
    for model in kinds_of(base):
        with suppress(model.DoesNotExist):
            if viewer.may_see(record := model.with_id(pk)):
                return record
    raise not_found(base)


def not_found(model: type[Record], field: str | None = None) -> NotFound:
    return NotFound(f"There is no such {model._meta.verbose_name}.", field=field)
