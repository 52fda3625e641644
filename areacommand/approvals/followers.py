from areacommand.approvals.actions import ask_to_release
from areacommand.approvals.history import exceeds_approval
from areacommand.approvals.models import REQUESTED_OR_APPROVED, DemobilizationApproval
from areacommand.oversight.models import AreaIncident, approving_area_command
from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows, follows_within
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.progress import recount
from incidents.operations.resources.check_ins.models import CheckIn

Status = DemobilizationApproval.Status


@follows_within(Incident, Demobilization, DemobilizationApproval, AreaIncident)
def request_release_approvals(incident: Incident) -> None:
    """Request approval for each demobilization plan.

    An approval covers one planned release time, so it lapses if the plan is moved or canceled.
    """
    area_command = approving_area_command(incident)
    plans = Demobilization.objects.filter(UNDER_WAY, incident=incident)
    unasked = {plan.check_in_id: plan for plan in plans} if area_command else {}
    standing = DemobilizationApproval.objects.filter(
        REQUESTED_OR_APPROVED, check_in__incident=incident
    )
    for each in standing.filter(check_in__released_at=None):
        plan = unasked.get(each.check_in_id)
        is_the_same = each.release_at == (plan.release_at if plan else None)
        if is_the_same and each.area_command == area_command:
            unasked.pop(each.check_in_id, None)
        else:
            _lapse(each)
    for plan in unasked.values():
        if plan.check_in.is_on_scene:
            ask_to_release(actor=MACS, check_in=plan.check_in, release_at=plan.release_at)


@follows(CheckIn)
def lapse_on_release(stay: CheckIn) -> None:
    if stay.released_at:
        for each in DemobilizationApproval.objects.filter(check_in=stay, status=Status.ASKED):
            _lapse(each)


@follows(ResourceRequest)
def void_outgrown_approval(request: ResourceRequest) -> None:
    """Whatever changed the request, its approval covers only the terms that were approved."""
    if request.approved_at and exceeds_approval(request):
        request.reread()
        writing.amend(MACS, request, {"approved_at": None, "approved_by": ""})
        recount(MACS, request)


def _lapse(approval: DemobilizationApproval) -> None:
    approval.status = Status.LAPSED
    writing.save(MACS, approval, "lapsed", f"{approval}: the approval request has lapsed")
