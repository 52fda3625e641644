"""Check that the stored grants and badges are exactly those that the records imply."""

from collections.abc import Iterator

from core.access.grants import derive_access
from core.access.models import Badge, Grant
from core.journal.comparison import BATCH_SIZE, UNREADABLE, proof
from core.records import Scope, kinds_of


@proof
def access_follows_from_records() -> Iterator[str]:
    for scope_type in kinds_of(Scope):
        for pk in scope_type._base_manager.values_list("pk", flat=True).iterator(BATCH_SIZE):
            try:
                yield from _faults_in(scope_type.with_id(pk))
            except (*UNREADABLE, KeyError):
                yield f"access to {scope_type.subject_kind}:{pk} depends on a damaged record"


@proof
def access_belongs_to_a_scope() -> Iterator[str]:
    for rows in (Grant.objects.all(), Badge.objects.all()):
        for scope_type in kinds_of(Scope):
            rows = rows.exclude(scope_id__in=scope_type._base_manager.values("pk"))
        for row in rows.iterator():
            yield f"no record gives this access: {row}"


def _faults_in(scope: Scope) -> Iterator[str]:
    models: list[type[Grant | Badge]] = [Grant, Badge]
    for model, implied in zip(models, derive_access(scope), strict=True):
        kind, rows = model._meta.verbose_name, model._default_manager.filter(scope_id=scope.id)
        stored = set(rows.values_list("holder", model.gives))
        for holder, value in sorted(stored - implied):
            yield f"{scope.ref} has a {kind} that no record gives: {value}, for {holder}"
        for holder, value in sorted(implied - stored):
            yield f"{scope.ref} lacks a {kind} that its records give: {value}, for {holder}"
