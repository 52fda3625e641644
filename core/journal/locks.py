"""Locks that allow only one writer at a time in each scope."""

from hashlib import blake2b

from django.db import connection

from core.journal.work import current_work
from core.problems import NotFound
from core.records import Record, Ref, Scope


def lock_name(name: str) -> None:
    """Hold a named lock until the transaction ends. SQLite needs none: it has a single writer."""
    if connection.vendor == "postgresql":
        key = int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), signed=True)
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [key])


def lock_scopes(*scopes: Ref) -> None:
    work = current_work()
    # Lock in a fixed order, so that two actions on the same scopes cannot deadlock.
    for scope in sorted(set(scopes) - work.locked):
        lock_name(str(scope))
        work.locked.add(scope)


def lock(*records: Record) -> None:
    """Lock the records' scopes, then reload the records."""
    lock_scopes(*(record.scope for record in records))
    for record in records:
        try:
            record.reread()
        except record.DoesNotExist:
            detail = f"This {record._meta.verbose_name} has just been struck."
            raise NotFound(detail, code="struck", next_step="Reload the list.") from None
        if isinstance(record, Scope):
            current_work().scopes[record.ref] = record


def locked_scope(scope: Ref) -> Record:
    lock_scopes(scope)
    scopes = current_work().scopes
    if scope not in scopes:
        scopes[scope] = scope.fetch()
    return scopes[scope]
