from typing import Any

from areacommand.centers.access import DECIDE_POLICY, RAISE_ISSUES
from areacommand.centers.models import Center
from areacommand.policy.models import PolicyIssue
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock, locked_scope
from core.journal.work import action
from core.problems import Conflict

Status = PolicyIssue.Status


@action
def raise_issue(*, actor: Actor, scope: Center, decision: str = "", **details: Any) -> PolicyIssue:
    """Raise a policy issue. Include a `decision` to log one that has already been made."""
    actor.authorize(RAISE_ISSUES, scope)
    issue = PolicyIssue.within(
        scope, raised_by=actor.responsible_name, raised_at=actor.now(), **details
    )
    writing.save(actor, issue, "raised", f"Policy issue: {issue}")
    return decide(actor=actor, policy_issue=issue, decision=decision) if decision else issue


@action
def decide(*, actor: Actor, policy_issue: PolicyIssue, decision: str) -> PolicyIssue:
    """Decide an issue, here and wherever it was escalated from.

    To reverse a decision, log a new one.
    """
    actor.authorize(DECIDE_POLICY, policy_issue)
    _ensure_open(policy_issue)
    issue: PolicyIssue | None = policy_issue
    decided_by = actor.responsible_name
    while issue:
        lock(issue)
        issue.status, issue.decision = Status.DECIDED, decision
        issue.decided_by, issue.decided_at = decided_by, actor.now()
        writing.save(actor, issue, "decided", f"Decided, {issue}: {decision}")
        issue, decided_by = (
            issue.escalated_from,
            f"{actor.responsible_name}, {policy_issue.scope.fetch()}",
        )
    return policy_issue


@action
def escalate_issue(*, actor: Actor, policy_issue: PolicyIssue, reason: str = "") -> PolicyIssue:
    """Escalate an issue to the parent EOC. That EOC's decision is also recorded here."""
    issue = policy_issue
    actor.authorize(DECIDE_POLICY, issue)
    _ensure_open(issue)
    centre = issue.scope.fetch()
    superior = centre.parent_eoc_ref if isinstance(centre, Center) else None
    higher = locked_scope(superior) if superior else None
    if not isinstance(higher, Center):
        raise Conflict(
            f"{centre} has no parent EOC.", code="nobody_above", next_step="Decide it here."
        )
    sent = PolicyIssue.within(
        higher,
        title=issue.title,
        background="\n\n".join(filter(None, [reason, issue.background]))[:10_000],
        raised_by=str(centre),
        raised_at=actor.now(),
        escalated_from=issue,
    )
    writing.save(actor, sent, "raised", f"Policy issue from {centre}: {sent}")
    issue.status = Status.ESCALATED
    return writing.save(
        actor, issue, "escalated", writing.with_reason(f"{issue} escalated to {higher}", reason)
    )


def _ensure_open(issue: PolicyIssue) -> None:
    if issue.status != Status.OPEN:
        raise Conflict(f"This issue has already been {issue.status}.", code="already_ended")
