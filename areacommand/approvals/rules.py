from areacommand.approvals.models import DemobilizationApproval
from areacommand.oversight.models import area_command_over
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.records import Record
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, register_veto
from incidents.logistics.demobilization.models import UNDER_WAY
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn

ACTS_NEEDING_APPROVAL = {
    OverseenAction.ORDER_DIRECTLY,
    OverseenAction.FILL_REQUEST,
    OverseenAction.RELEASE_RESOURCES,
}


@register_veto
@refusal(
    "An area command must approve requests for critical resources, their release, and "
    "demobilization plans. Resources come through its base, not directly from dispatch.",
    code="area_approval_required",
)
def require_area_approval(
    actor: Actor, act: OverseenAction, incident: Incident, about: Record | None
) -> Problem | None:
    area_command = area_command_over(incident) if act in ACTS_NEEDING_APPROVAL else None
    if area_command is None:
        return None
    if act == OverseenAction.ORDER_DIRECTLY:
        return Conflict(
            f"Resources for {incident} come through {area_command}.",
            next_step="Submit a resource request.",
        )
    if isinstance(about, ResourceRequest) and about.awaits_approval:
        return Conflict(
            f"{area_command} has not approved {about}.",
            next_step="Ask the area commander to approve it.",
        )
    if not isinstance(about, CheckIn) or not about.is_on_scene:
        return None
    is_planned = about.demobilizations.filter(UNDER_WAY).exists()
    # Check the kind in the inventory too, because the incident can edit the kind on the check-in.
    kinds = {about.kind, about.resource and about.resource.kind}
    if is_planned or kinds & set(area_command.critical_kinds):
        approvals = DemobilizationApproval.objects.filter(check_in=about)
        if not approvals.filter(status=DemobilizationApproval.Status.APPROVED).exists():
            return Conflict(
                f"{area_command} has not approved the release of {about}.",
                next_step="Ask area command for approval.",
                about=str(about.ref),
            )
    return None
