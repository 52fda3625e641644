from areacommand.approvals.actions import (
    approve_release,
    deny_release,
    grant_request,
    require_power_to_release,
)
from areacommand.approvals.models import DemobilizationApproval
from areacommand.centers.access import ALLOCATE
from areacommand.restricted.models import RestrictedApproval
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict
from core.records import RECORD_TYPES, Record, Ref
from incidents.logistics.requests.actions import finish
from incidents.logistics.requests.models import ResourceRequest

Status = RestrictedApproval.Status


@action
def approve_restricted(
    *, actor: Actor, restricted_approval: RestrictedApproval, reason: str = ""
) -> RestrictedApproval:
    """Approve a restricted incident's request or release. The incident then carries it out."""
    match _decide(actor, restricted_approval, Status.APPROVED, reason):
        case ResourceRequest() as request:
            grant_request(actor, request)
        case DemobilizationApproval() as asked:
            require_power_to_release(actor, asked)
            approve_release(actor=actor.as_system(), demobilization_approval=asked, reason=reason)
    return restricted_approval


@action
def deny_restricted(
    *, actor: Actor, restricted_approval: RestrictedApproval, reason: str
) -> RestrictedApproval:
    """Deny a restricted incident's request or release."""
    match _decide(actor, restricted_approval, Status.DENIED, reason):
        case ResourceRequest() as request:
            finish(actor, request, ResourceRequest.Status.UNABLE, reason)
        case DemobilizationApproval() as asked:
            deny_release(actor=actor.as_system(), demobilization_approval=asked, reason=reason)
    return restricted_approval


def _decide(actor: Actor, approval: RestrictedApproval, status: str, reason: str) -> Record:
    """Record the decision, and return the incident's record that it applies to."""
    ref = Ref.parse(approval.about)
    # If the record was struck, the approval has lapsed.
    lock(approval, *RECORD_TYPES[ref.kind]._default_manager.filter(pk=ref.id))
    actor.authorize(ALLOCATE, approval)
    if approval.status != Status.REQUESTED:
        raise Conflict(f"This is no longer waiting: {approval.status}.", code="already_ended")
    approval.status, approval.reason = status, reason
    approval.decided_by, approval.decided_at = actor.responsible_name, actor.now()
    writing.save(actor, approval, status, writing.with_reason(f"{approval} {status}", reason))
    return ref.fetch()
