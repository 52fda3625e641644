"""Shows an area command what its restricted incidents are waiting for, and nothing else."""

from collections.abc import Iterator

from areacommand.approvals.history import critical_kinds_of
from areacommand.approvals.models import DemobilizationApproval
from areacommand.oversight.models import AreaCommand, AreaIncident, approving_area_command
from areacommand.restricted.models import RestrictedApproval
from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows_within
from core.journal.locks import lock
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import on_lift
from incidents.logistics.requests.models import ResourceRequest

Purpose, Status = RestrictedApproval.Purpose, RestrictedApproval.Status
TERMS = ["area_command_id", "about", "kind", "type", "quantity", "urgency", "due_at"]


@follows_within(Incident, Incident, AreaIncident, ResourceRequest, DemobilizationApproval)
def ask_area_command(incident: Incident) -> None:
    if incident.is_restricted:
        area_command = approving_area_command(incident)
        _sync(incident, list(_waiting_at(incident, area_command)) if area_command else [])


@on_lift
def withdraw_from_area_command(incident: Incident) -> None:
    _sync(incident, [])


def _sync(incident: Incident, waiting: list[RestrictedApproval]) -> None:
    """Changed terms get a new record, so that nobody approves more than they have read."""
    unasked = {_terms_of(each): each for each in waiting}
    asked = RestrictedApproval.objects.filter(
        incident_number=incident.number, status=Status.REQUESTED
    )
    for each in asked:
        if not unasked.pop(_terms_of(each), None):
            lock(each)
            each.status = Status.LAPSED
            writing.save(MACS, each, "lapsed", f"{each} is no longer waiting")
    for each in unasked.values():
        lock(each.area_command)
        writing.save(MACS, each, "requested", f"{each} needs approval")


def _terms_of(approval: RestrictedApproval) -> tuple[object, ...]:
    return tuple(getattr(approval, name) for name in TERMS)


def _waiting_at(incident: Incident, area_command: AreaCommand) -> Iterator[RestrictedApproval]:
    for request in ResourceRequest.objects.filter(incident=incident, awaits_approval=True):
        yield RestrictedApproval(
            area_command=area_command,
            incident_number=incident.number,
            about=str(request.ref),
            purpose=Purpose.REQUEST,
            kind=request.kind,
            type=request.type,
            quantity=request.quantity,
            urgency=request.urgency,
            due_at=request.needed_by,
        )
    releases = DemobilizationApproval.objects.filter(
        incident=incident, area_command=area_command, status=DemobilizationApproval.Status.ASKED
    )
    for release in releases.select_related("check_in__resource"):
        critical = critical_kinds_of(release.check_in, area_command)
        yield RestrictedApproval(
            area_command=area_command,
            incident_number=incident.number,
            about=str(release.ref),
            purpose=Purpose.RELEASE,
            kind=min(critical, default=release.check_in.kind),
            type=release.check_in.type,
            due_at=release.release_at,
        )
