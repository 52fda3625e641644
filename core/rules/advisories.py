"""Keep a scope's open advisories, and the deadlines that open them, in sync with the rules."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import wraps
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import QuerySet

from core.access.actor import MACS, Actor
from core.deadlines.models import Deadline
from core.deadlines.timers import Timer, cancel_deadline, timer
from core.journal import writing
from core.journal.following import follows_within
from core.journal.locks import locked_scope
from core.journal.work import current_work
from core.prepared import fetch
from core.records import AnyScopeRecord, Record, Scope
from core.rules.catalog import RuleKind, register
from core.rules.models import Advisory

S = TypeVar("S", bound=Scope)
A = TypeVar("A", bound=AnyScopeRecord)


@dataclass(frozen=True)
class Due:
    at: datetime
    # The summary of the deadline that is pending until then.
    summary: str


@dataclass(frozen=True)
class Finding:
    about: Record
    message: str
    # When the finding takes effect, unless the data changes first.
    due: Due | None = None


Findings = Iterable[Finding]
Check = Callable[[S], Findings]


def advisory(
    summary: str,
    *,
    within: type[S],
    following: Iterable[type[Record]],
    kind: RuleKind = RuleKind.ADVISORY,
    code: str = "",
) -> Callable[[Check[S]], Check[S]]:
    """Register a function that yields findings as a rule.

    It runs when a record of a type in `following` changes, and when one of its findings is due.
    """

    def make_rule(check: Check[S]) -> Check[S]:
        rule = register(code or check.__name__, kind, summary)

        @wraps(check)
        def review(scope: Any) -> None:
            _reconcile(scope, wake_up, list(check(scope)))

        def wake(actor: Actor, record: Record) -> None:
            scope = record.scope
            current_work().waiting_last[review, scope] = lambda: review(locked_scope(scope))

        follows_within(within, *following, last=True)(review)
        wake_up = timer(rule.code, wake)
        return check

    return make_rule


def clock(
    summary: str, *, within: type[S], following: Iterable[type[Record]], code: str = ""
) -> Callable[[Check[S]], Check[S]]:
    return advisory(summary, within=within, following=following, kind=RuleKind.CLOCK, code=code)


def clear_advisory(opened: Advisory) -> None:
    opened.status, opened.cleared_at = Advisory.Status.CLEARED, MACS.now()
    writing.save(MACS, opened, "cleared", f"Cleared: {opened}")


def _reconcile(scope: Scope, wake_up: Timer[Record], findings: list[Finding]) -> None:
    now, code = MACS.now(), wake_up.kind
    deadlines = {each.about: each for each in _of_rule(_pending_in, scope, "kind", code)}
    messages = {}
    for finding in findings:
        about, due = str(finding.about.ref), finding.due
        if due is None or due.at <= now:
            messages[about] = finding.message
            # Leave a due deadline for the sweep, so that it is journaled as passed.
            if due and about in deadlines and deadlines[about].due_at == due.at:
                del deadlines[about]
        elif (existing := deadlines.pop(about, None)) is None or Due(
            existing.due_at, existing.summary
        ) != due:
            wake_up.set(finding.about, due.at, due.summary)
    for obsolete in deadlines.values():
        cancel_deadline(obsolete)
    _sync_advisories(scope, code, messages)


def _sync_advisories(scope: Scope, code: str, messages: dict[str, str]) -> None:
    for each in _of_rule(_open_in, scope, "code", code):
        message = messages.pop(each.about, None)
        if message is None:
            clear_advisory(each)
        elif message != each.message:
            each.message = message
            writing.save(MACS, each, "updated", message)
    for about, message in messages.items():
        opened = Advisory.within(
            scope, code=code, about=about, message=message, opened_at=MACS.now()
        )
        writing.save(MACS, opened, "opened", message)


def _pending_in(scope_id: UUID) -> QuerySet[Deadline]:
    return Deadline.objects.filter(scope_id=scope_id, status=Deadline.Status.PENDING)


def _open_in(scope_id: UUID) -> QuerySet[Advisory]:
    return Advisory.objects.filter(scope_id=scope_id, status=Advisory.Status.OPEN)


def _of_rule(query: Callable[[UUID], QuerySet[A]], scope: Scope, column: str, code: str) -> list[A]:
    """Return one rule's rows from a query that all of the scope's rules share.

    A rule that runs a second time reloads its rows.
    """
    rows, served = current_work().read_once(
        (query, scope.id), lambda: (fetch(query, scope.id), set[str]())
    )
    if code in served:
        rows = fetch(query, scope.id)
    served.add(code)
    return [row for row in rows if getattr(row, column) == code]
