"""Keep each scope's grants and badges in sync with the records that they are derived from."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar
from uuid import UUID

from core.access.models import Badge, Grant
from core.access.roles import Role
from core.journal.following import follows_within
from core.journal.locks import lock
from core.journal.work import action, current_work
from core.prepared import fetch
from core.records import Record, Ref, Scope, kinds_of

S = TypeVar("S", bound=Scope)


@dataclass(frozen=True)
class RoleGrant:
    holder: str
    role: Role


@dataclass(frozen=True)
class BadgeGrant:
    holder: str
    badge: str


Access = Iterable[RoleGrant | BadgeGrant]

_sources: dict[type[Scope], list[Callable[[Any], Access]]] = defaultdict(list)
_heirs: dict[type[Scope], list[Callable[[Any], Iterable[Scope]]]] = defaultdict(list)


def grants_access(
    scope_type: type[S],
    *,
    following: Iterable[type[Record]],
    unless: Callable[[Any], bool] | None = None,
) -> Callable[[Callable[[S], Access]], Callable[[S], Access]]:
    """Register a function that lists a scope's grants and badges.

    The function runs again whenever a record of a type in `following` changes.
    """

    def register(source: Callable[[S], Access]) -> Callable[[S], Access]:
        _sources[scope_type].append(source)
        follows_within(scope_type, *following, last=True, unless=unless)(refresh_access)
        return source

    return register


def inherit_access_from(scope_type: type[S], heirs: Callable[[S], Iterable[Scope]]) -> None:
    """Register a function that finds the scopes whose grants are derived from a scope's own."""
    _heirs[scope_type].append(heirs)


def derive_access(scope: Scope) -> tuple[set[tuple[str, str]], set[tuple[str, str]]]:
    """Return the roles and the badges that a scope's records give, each with its holder."""
    sources = [each for kind, some in _sources.items() if isinstance(scope, kind) for each in some]
    granted = [each for source in sources for each in source(scope)]
    roles = {(each.holder, each.role.name) for each in granted if isinstance(each, RoleGrant)}
    badges = {(each.holder, each.badge) for each in granted if isinstance(each, BadgeGrant)}
    return roles, badges


def refresh_access(scope: Scope) -> None:
    roles, badges = derive_access(scope)
    has_changed = _store(Grant, scope, roles)
    if _store(Badge, scope, badges):
        has_changed = current_work().access_changed = True
    for find in _heirs[type(scope)] if has_changed else ():
        for heir in find(scope):
            lock(heir)
            refresh_access(heir)


def refresh_pending_access(scope: Ref) -> None:
    """Recompute a scope's access now, if the current action changed a record that it depends on."""
    if pending := current_work().waiting_last.pop((refresh_access, scope), None):
        pending()


def drop_access(struck: Scope) -> None:
    _store(Grant, struck, set())
    _store(Badge, struck, set())
    current_work().access_changed = True


def _rows_of(model: Any, scope_id: UUID) -> Any:
    return model.objects.filter(scope_id=scope_id).values_list("holder", model.gives, "pk")


def _store(model: Any, scope: Scope, wanted: set[tuple[str, str]]) -> bool:
    """Make the scope's rows match `wanted`, and return whether anything changed."""
    rows = fetch(_rows_of, model, scope.id)
    stored = {(holder, value): pk for holder, value, pk in rows}
    if extra := [pk for pair, pk in stored.items() if pair not in wanted]:
        model.objects.filter(pk__in=extra).delete()
    if missing := wanted - stored.keys():
        model.objects.bulk_create(
            model(scope_id=scope.id, holder=holder, **{model.gives: value})
            for holder, value in missing
        )
    return bool(extra or missing)


def refresh_all_access() -> None:
    """Recompute access for every scope, for example after an upgrade that changed the policy."""
    for scope_type in kinds_of(Scope):
        for scope in list(scope_type._default_manager.all()):
            _refresh_under_lock(scope)


@action
def _refresh_under_lock(scope: Scope) -> None:
    lock(scope)
    refresh_access(scope)
