from agencies.directory.models import Agency
from agencies.inventory.models import Resource, format_count
from agencies.mutual_aid.models import CoverageMinimum
from core.prepared import fetch
from core.rules.advisories import Due, Finding, Findings, advisory, clock
from core.times import local_text
from incidents.base.incident.commitments import REAL
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import minimums_of
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn

Status = ResourceRequest.Status


@clock(
    "A request's needed-by time has passed, and not all of its units are committed.",
    code="request_overdue",
    within=Incident,
    following=[ResourceRequest],
)
def request_overdue(incident: Incident) -> Findings:
    short = ResourceRequest.objects.filter(status__in=[Status.OPEN, Status.PARTLY_FILLED])
    for request in short.filter(incident=incident):
        if request.needed_by:
            due = local_text(request.needed_by, incident.time_zone)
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
        fleet = agency.resources.filter(
            kind=minimum.kind, is_in_service=True, is_exercise_only=False
        )
        away = CheckIn.objects.filter(COMMITTED, REAL, resource__in=fleet)
        going = Fill.objects.filter(REAL, status=Fill.Status.COMMITTED, resource__in=fleet)
        at_home = fleet.exclude(id__in=away.values("resource")).exclude(
            id__in=going.values("resource")
        )
        is_lending = any(each.exclude(incident__agency=agency).exists() for each in (away, going))
        if is_lending and (left := at_home.count()) < minimum.units:
            message = (
                f"{agency} has {format_count(left, minimum.kind)} at home, "
                f"below its minimum of {minimum.units}."
            )
            yield Finding(minimum, message)
