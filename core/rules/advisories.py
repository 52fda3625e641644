"""Keeping a scope's open advisories equal to what its rules find."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from core.access.actor import MACS
from core.deadlines.models import Deadline
from core.journal import writing
from core.journal.following import follows_within
from core.records import Record, Scope
from core.rules.catalogue import RuleKind, register
from core.rules.models import Advisory

S = TypeVar("S", bound=Scope)


@dataclass(frozen=True)
class Finding:
    about: Record
    message: str


Findings = Iterable[Finding]
Check = Callable[[S], Findings]


def advisory(
    summary: str,
    *,
    within: type[S],
    following: Iterable[type[Record]],
    kind: RuleKind = RuleKind.ADVISORY,
) -> Callable[[Check[S]], Check[S]]:
    """Make a rule of a function that yields findings. It runs when what it follows changes."""

    def make_rule(check: Check[S]) -> Check[S]:
        rule = register(check.__name__, kind, summary)

        @follows_within(within, *following, last=True)
        def review(scope: S) -> None:
            _reconcile(scope, rule.code, check(scope))

        return check

    return make_rule


def clock(
    summary: str, *, within: type[S], following: Iterable[type[Record]]
) -> Callable[[Check[S]], Check[S]]:
    """An advisory that depends on the time, so it is also reviewed when a deadline passes."""
    return advisory(summary, within=within, following=[*following, Deadline], kind=RuleKind.CLOCK)


def _reconcile(scope: Scope, code: str, findings: Findings) -> None:
    messages = {str(finding.about.ref): finding.message for finding in findings}
    for standing in Advisory.objects.filter(
        scope_id=scope.id, code=code, status=Advisory.Status.OPEN
    ):
        message = messages.pop(standing.about, None)
        if message is None:
            standing.status, standing.cleared_at = Advisory.Status.CLEARED, MACS.now()
            writing.save(MACS, standing, "cleared", f"Cleared: {standing}")
        elif message != standing.message:
            standing.message = message
            writing.save(MACS, standing, "updated", message)
    for about, message in messages.items():
        opened = Advisory(
            scope_kind=scope.subject_kind,
            scope_id=scope.id,
            code=code,
            about=about,
            message=message,
            opened_at=MACS.now(),
        )
        writing.save(MACS, opened, "opened", message)
