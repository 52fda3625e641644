from typing import Any

from areacommand.approvals.models import REQUESTED_OR_APPROVED, DemobilizationApproval
from areacommand.centers.access import ALLOCATE
from areacommand.delegations.rules import enforce_area_delegation
from areacommand.oversight.models import approving_area_command
from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from core.records import VIEW
from incidents.base import roles
from incidents.base.oversight import OverseenAction
from incidents.logistics.demobilization.actions import finish
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_on_scene

Status = DemobilizationApproval.Status


@action
def approve_request(*, actor: Actor, resource_request: ResourceRequest) -> ResourceRequest:
    """As area command, approve a request for a critical resource. To deny it, use `unable/`."""
    actor.authorize(VIEW, resource_request)
    incident = resource_request.incident
    area_command = approving_area_command(incident) if incident else None
    if area_command is None or not actor.may(ALLOCATE, area_command):
        raise missing_right_error(ALLOCATE)
    if not resource_request.awaits_approval:
        raise Conflict("This request is not waiting for approval.", code="out_of_order")
    return grant_request(actor, resource_request)


def grant_request(actor: Actor, request: ResourceRequest) -> ResourceRequest:
    over = approving_area_command(request.receiving_incident)
    if over and actor.may(ALLOCATE, over):
        power = OverseenAction.REQUEST_RESOURCES
        enforce_area_delegation(actor, power, over, request.receiving_incident, request)
    request.awaits_approval = False
    request.approved_by, request.approved_at = actor.responsible_name, actor.now()
    return writing.save(actor, request, "approved", f"{request} approved")


@action
def ask_to_release(*, actor: Actor, check_in: CheckIn, **details: Any) -> DemobilizationApproval:
    """Ask area command to approve a unit's release. Planning a release also asks."""
    actor.authorize(roles.PLAN, check_in)
    ensure_on_scene(check_in)
    area_command = approving_area_command(check_in.incident)
    if area_command is None:
        raise Conflict("This incident is not under an area command.", code="nobody_above")
    if known := DemobilizationApproval.objects.filter(
        REQUESTED_OR_APPROVED, check_in=check_in
    ).first():
        state = known.get_status_display().lower()
        raise Conflict(
            f"This release has already been {state}.",
            code="already_exists",
            field="check_in",
        )
    asked = DemobilizationApproval(
        incident=check_in.incident, area_command=area_command, check_in=check_in, **details
    )
    summary = writing.with_reason(f"{asked} sent to {area_command} for approval", asked.note)
    return writing.save(actor, asked, "asked", summary)


@action
def approve_release(
    *, actor: Actor, demobilization_approval: DemobilizationApproval, reason: str = ""
) -> DemobilizationApproval:
    """Approve a release. Incident command must still release the unit."""
    approved = _decide(actor, demobilization_approval, Status.APPROVED, reason)
    require_power_to_release(actor, approved)
    return approved


def require_power_to_release(actor: Actor, asked: DemobilizationApproval) -> None:
    power = OverseenAction.RELEASE_RESOURCES
    enforce_area_delegation(actor, power, asked.area_command, asked.incident)


@action
def deny_release(
    *, actor: Actor, demobilization_approval: DemobilizationApproval, reason: str
) -> DemobilizationApproval:
    """Deny a release. The unit stays at the incident, and any plan to release it is canceled."""
    denied = _decide(actor, demobilization_approval, Status.DENIED, reason)
    for plan in denied.check_in.demobilizations.filter(UNDER_WAY):
        finish(actor, plan, Demobilization.Status.CANCELLED, reason)
    return denied


def _decide(
    actor: Actor, asked: DemobilizationApproval, status: str, reason: str
) -> DemobilizationApproval:
    actor.authorize(VIEW, asked)
    if not actor.may(ALLOCATE, asked.area_command):
        raise missing_right_error(ALLOCATE)
    if asked.status != Status.ASKED:
        raise Conflict(f"This release request is already {asked.status}.", code="already_ended")
    asked.status, asked.reason = status, reason
    asked.decided_by, asked.decided_at = actor.responsible_name, actor.now()
    return writing.save(actor, asked, status, writing.with_reason(f"{asked} {status}", reason))
