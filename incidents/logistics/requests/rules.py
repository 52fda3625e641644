from django.db.models import Q

from agencies.directory.models import Agency
from agencies.inventory.models import Resource, format_count
from agencies.mutual_aid.models import CoverageMinimum
from core.prepared import fetch
from core.records import Scope
from core.rules.advisories import Due, Finding, Findings, advisory, clock
from core.times import local_text
from incidents.base import oversight
from incidents.base.incident.commitments import REAL, competing_with
from incidents.logistics.coverage.queries import at_home, fleet_of
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import minimums_of
from incidents.operations.board.board import Board
from incidents.operations.board.rule_decorators import board_advisory
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn

Status = ResourceRequest.Status


@clock(
    "A request's needed-by time has passed, and not all of it is committed.",
    code="request_overdue",
    within=Scope,
    following=[ResourceRequest],
)
def request_overdue(incident: Scope) -> Findings:
    """`incident` is the requisition, for a request that has no incident."""
    short = ResourceRequest.objects.filter(status__in=[Status.OPEN, Status.PARTLY_FILLED])
    for request in short.filter(Q(incident=incident.id) | Q(requisition=incident.id)):
        if request.needed_by:
            due = local_text(request.needed_by, request.time_zone)
            message = f"{request} was needed by {due}, and is not filled."
            yield Finding(request, message, Due(request.needed_by, f"{request} is needed"))


@advisory(
    "Lending a resource has left its home agency below its minimum coverage.",
    code="coverage_below_minimum",
    within=Agency,
    following=[CoverageMinimum, Resource],
)
def coverage_below_minimum(agency: Agency) -> Findings:
    for minimum in fetch(minimums_of, agency.id):
        fleet = fleet_of(agency.id, minimum.kind)
        away = CheckIn.objects.filter(COMMITTED, REAL, resource__in=fleet)
        going = Fill.objects.filter(REAL, status=Fill.Status.COMMITTED, resource__in=fleet)
        is_lending = any(each.exclude(incident__agency=agency).exists() for each in (away, going))
        if not (is_lending or fleet.filter(id__in=oversight.units_at_bases()).exists()):
            continue
        if (
            left := at_home(fleet).exclude(id__in=going.values("resource")).count()
        ) < minimum.units:
            message = (
                f"{agency} has {format_count(left, minimum.kind)} at home, "
                f"below its minimum of {minimum.units}."
            )
            yield Finding(minimum, message)


@board_advisory(
    "A surplus unit is committed to another incident, which is waiting for its release.",
    CheckIn,
    code="surplus_unit_awaited",
)
def surplus_unit_awaited(board: Board) -> Findings:
    surplus = {unit.resource_id: unit for unit in board.on_scene if unit.surplus_since}
    if not surplus:
        return
    committed = Fill.objects.filter(competing_with(board.incident), status=Fill.Status.COMMITTED)
    for resource_id in committed.filter(resource__in=surplus).values_list("resource", flat=True):
        unit = surplus[resource_id]
        yield Finding(unit, f"{unit} is surplus, and another incident is waiting for its release.")
