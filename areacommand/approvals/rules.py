from areacommand.approvals.models import DemobilizationApproval
from areacommand.oversight.queries import area_command_over
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.records import Record
from core.rules.catalogue import refusal
from incidents.above import Act, vetoes
from incidents.demobilization.models import UNDER_WAY
from incidents.register.models import Incident
from incidents.requests.models import ResourceRequest
from incidents.resources.models import CheckIn

GATED = {Act.ORDER_DIRECTLY, Act.FILL_REQUEST, Act.RELEASE_RESOURCES}


@vetoes
@refusal(
    "An area command must approve requests for critical resources, their release, and "
    "demobilization plans. Resources come through its base, not directly from dispatch.",
    code="area_approval_required",
)
def area_approval_required(
    actor: Actor, act: Act, incident: Incident, about: Record | None
) -> Problem | None:
    area_command = area_command_over(incident) if act in GATED else None
    if area_command is None:
        return None
    if act == Act.ORDER_DIRECTLY:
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
