from datetime import datetime
from typing import Any

from areacommand.approvals.history import critical_kinds_of
from areacommand.approvals.models import REQUESTED_OR_APPROVED, DemobilizationApproval
from areacommand.centers.access import ALLOCATE
from areacommand.delegations.rules import enforce_area_delegation
from areacommand.oversight.models import AreaCommand, area_command_over
from areacommand.reassignment.sending import ensure_destination, send
from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction, for_life_safety
from incidents.logistics.recalls.models import is_recalled
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import is_leaving
from incidents.operations.resources.check_ins.actions import move
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_committed
from incidents.operations.resources.check_ins.releasing import release


@action
def reassign(
    *,
    actor: Actor,
    check_in: CheckIn,
    incident: Incident,
    request: ResourceRequest | None = None,
    expected_at: datetime | None = None,
    location: str = "",
    reason: str = "",
    **agreements: bool,
) -> CheckIn:
    """As area commander, send a critical or surplus unit from one of your incidents to another.

    This is a release, with the same checks and agreements. Returns the unit's order at the other
    incident, which counts toward a `request` there: by default, the first that it meets.
    """
    unit = check_in
    lock(unit, incident)
    actor.authorize(VIEW, unit)
    area_command = area_command_over(unit.incident)
    if area_command is None:
        raise Conflict(f"{unit.incident} is not under an area command.", code="nobody_above")
    if not actor.may(ALLOCATE, area_command):
        raise missing_right_error(ALLOCATE)
    ensure_committed(unit)
    if incident.id == unit.incident_id:
        raise Invalid(f"{unit} is already assigned to {incident}.", field="incident")
    ensure_destination(area_command, incident, is_exercise=unit.incident.is_exercise)
    _ensure_reassignable(area_command, unit)
    assert unit.resource

    _record_decision(actor, area_command, unit, reason)
    # The reason leaves out the destination, which this incident's people may not be allowed to see.
    why = writing.with_reason(f"reassigned by {area_command}", reason)
    release(actor=actor.as_system(), check_in=unit, reason=why, **agreements)
    details = {"continues": unit, "expected_at": expected_at, "location": location}
    stay = send(actor, area_command, unit.resource, incident, request, **details)
    urgent = Fill.objects.filter(check_in=stay, request__urgency=ResourceRequest.Urgency.URGENT)
    with for_life_safety("an urgent request" if urgent.exists() else ""):
        enforce_area_delegation(
            actor, OverseenAction.RELEASE_RESOURCES, area_command, unit.incident
        )
    return stay


@action
def move_or_reassign(
    *, actor: Actor, check_in: CheckIn, incident: Incident, **details: Any
) -> CheckIn:
    """Move or divert a resource to another location or incident. Returns its check-in there.

    Leaving an incident is a release, so it needs the same permission and agreements. The unit
    takes its crew, work days and rest with it. For an area commander who lacks that permission,
    this is the same as `reassign/`.
    """
    is_leaving_by_order = incident.id != check_in.incident_id and not actor.may(
        roles.RELEASE_RESOURCES, check_in
    )
    over = area_command_over(check_in.incident) if is_leaving_by_order else None
    carry_out = reassign if over and actor.may(ALLOCATE, over) else move
    return carry_out(actor=actor, check_in=check_in, incident=incident, **details)


def _ensure_reassignable(area_command: AreaCommand, unit: CheckIn) -> None:
    if not (unit.resource and (critical_kinds_of(unit, area_command) or is_leaving(unit))):
        raise Conflict(
            f"{unit} is not a critical or surplus unit, so only its incident can move it.",
            code="not_critical",
            next_step="Ask the incident commander, or add its kind to the critical resources.",
        )
    if is_recalled(unit):
        raise Conflict(f"{unit.agency} has recalled {unit}.", code="resource_unavailable")
    if unit.out_for in {CheckIn.OutFor.MECHANICAL, CheckIn.OutFor.STAFFING}:
        raise Conflict(f"{unit} is out of service: {unit.out_for}.", code="resource_unavailable")


def _record_decision(actor: Actor, area_command: AreaCommand, unit: CheckIn, reason: str) -> None:
    """A reassignment approves the release, and answers the incident's request for that, if any."""
    standing = DemobilizationApproval.objects.filter(REQUESTED_OR_APPROVED, check_in=unit).first()
    decision = standing or DemobilizationApproval(
        incident=unit.incident, area_command=area_command, check_in=unit
    )
    decision.status, decision.is_reassignment = DemobilizationApproval.Status.APPROVED, True
    decision.decided_by, decision.decided_at = actor.responsible_name, actor.now()
    decision.reason = reason
    writing.save(actor, decision, "approved", f"{decision} ordered by {area_command}")
