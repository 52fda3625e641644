from django.db.models import Q

from areacommand.approvals.history import critical_kinds_of, ever_numbered, has_become_critical
from areacommand.approvals.models import DemobilizationApproval
from areacommand.centers.access import ALLOCATE
from areacommand.oversight.models import AreaCommand, approving_area_command
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.records import Record
from core.rules.catalog import refusal
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, register_veto
from incidents.logistics.demobilization.models import UNDER_WAY
from incidents.logistics.recalls.models import is_recalled
from incidents.logistics.requests.models import ACTIVE_REQUEST, Fill, ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn

ACTS_NEEDING_APPROVAL = {
    OverseenAction.CHANGE_ORDER,
    OverseenAction.ORDER_DIRECTLY,
    OverseenAction.ESCALATE_REQUEST,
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
    area_command = approving_area_command(incident) if act in ACTS_NEEDING_APPROVAL else None
    if area_command is None:
        return None
    if act == OverseenAction.CHANGE_ORDER and isinstance(about, CheckIn):
        is_unseen = incident.is_restricted and has_become_critical(about, area_command)
        return _unapproved_order(area_command, about) if is_unseen else None
    if act == OverseenAction.ORDER_DIRECTLY and incident.is_restricted:
        return _unapproved_order(area_command, about) if isinstance(about, CheckIn) else None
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
    if isinstance(about, Fill):
        return _unapproved_substitute(actor, area_command, about)
    if not isinstance(about, CheckIn) or not about.is_on_scene:
        return None
    if is_recalled(about):
        return None
    is_planned = about.demobilizations.filter(UNDER_WAY).exists()
    if is_planned or (
        critical_kinds_of(about, area_command) and not _is_allocated(about, area_command)
    ):
        approvals = DemobilizationApproval.objects.filter(check_in=about)
        if not approvals.filter(status=DemobilizationApproval.Status.APPROVED).exists():
            return Conflict(
                f"{area_command} has not approved the release of {about}.",
                next_step="Ask area command for approval.",
                about=str(about.ref),
            )
    return None


def _is_allocated(unit: CheckIn, area_command: AreaCommand) -> bool:
    """Committing a unit to a request that area command approved also approves its release."""
    return Fill.objects.filter(
        competing_with(unit.incident),
        status=Fill.Status.COMMITTED,
        resource__isnull=False,
        resource=unit.resource_id,
        request__handled_by=str(area_command.ref),
        request__approved_at__isnull=False,
    ).exists()


def _unapproved_substitute(actor: Actor, area_command: AreaCommand, fill: Fill) -> Problem | None:
    """A request's approval, if it needed one, covers only the kind that it asked for."""
    others = {*area_command.critical_kinds} - {fill.request.kind}
    if fill.resource is None or fill.resource.kind not in others:
        return None
    if actor.may(ALLOCATE, area_command):
        return None
    return Conflict(
        f"{fill.resource} is a critical resource, and {fill.request} is not a request for one.",
        next_step="Ask the area commander to accept it.",
    )


def _unapproved_order(area_command: AreaCommand, unit: CheckIn) -> Problem | None:
    """A restricted incident orders its own units, and critical ones under an approved request."""
    kinds = critical_kinds_of(unit, area_command)
    if not kinds or Fill.objects.filter(check_in=unit.id, request__kind__in=kinds).exists():
        return None
    approved = ResourceRequest.objects.filter(
        ACTIVE_REQUEST, incident=unit.incident_id, kind__in=kinds, approved_at__isnull=False
    )
    with_room = [
        each.order_number
        for each in approved.order_by("number")
        if _has_room(area_command, each, unit)
    ]
    if unit.order_number.upper() in with_room:
        return None
    return Conflict(
        f"{unit} is a critical resource, so it needs a request that {area_command} has approved.",
        field="order_number",
        next_step=(
            f"Enter {with_room[0]} as the order number."
            if with_room
            else "Submit a resource request. Once it is approved, order the unit with its number."
        ),
    )


def _has_room(area_command: AreaCommand, request: ResourceRequest, unit: CheckIn) -> bool:
    """A fill counts against its request. A unit without one counts by the numbers it has had."""
    sent = ever_numbered(request).filter(Q(released_at=None) | Q(checked_in_at__isnull=False))
    credited = Fill.objects.filter(incident=request.incident_id, check_in__isnull=False)
    uncredited = sent.exclude(id__in=credited.values("check_in")).exclude(id=unit.id)
    return request.outstanding > sum(
        request.kind in critical_kinds_of(each, area_command) for each in uncredited
    )
