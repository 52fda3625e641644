from typing import Any
from uuid import UUID

from django.db.models import Case, F, Max, QuerySet, Sum, When

from agencies.mutual_aid.models import CoverageMinimum
from agencies.supplies.models import Stock
from agencies.supplies.queries import stock_of
from core.access.policy import Viewer
from core.journal.models import Event
from core.journal.past import struck_within
from core.journal.struck import without_struck
from core.records import Ref
from incidents.base.incident.models import Incident
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.demobilization.models import UNDER_WAY
from incidents.logistics.requests.models import ACTIVE_REQUEST, FOR_UNITS, Fill, ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn


def next_number(incident: Incident) -> int:
    requests = ResourceRequest.objects.filter(incident=incident)
    last: int = requests.aggregate(last=Max("number", default=0))["last"]
    # A struck request's number may be on someone's paperwork, so it is never issued again.
    return max([last, *(each.number for each in struck_within(incident, ResourceRequest))]) + 1


def active_requests_at(incident: Incident) -> QuerySet[ResourceRequest]:
    return ResourceRequest.objects.filter(ACTIVE_REQUEST, incident=incident)


def unfilled() -> QuerySet[ResourceRequest]:
    spoken_for = F("asked") + F("committed") + F("arrived")
    return ResourceRequest.objects.filter(ACTIVE_REQUEST, quantity__gt=spoken_for)


def by_urgency(urgency: str = "urgency", due: str = "needed_by") -> list[Any]:
    """Return an ordering with the most urgent first, and then those that are needed soonest."""
    levels = ResourceRequest.Urgency.values
    rank = Case(*(When(**{urgency: each}, then=n) for n, each in enumerate(levels)), default=1)
    return [rank, F(due).asc(nulls_first=True), "created_at"]


def unfilled_at(handler: Ref) -> QuerySet[ResourceRequest]:
    """Return the requests for units that an area command or an EOC has to allocate."""
    return unfilled().filter(FOR_UNITS, handled_by=str(handler)).select_related("incident")


def timeline(request: ResourceRequest, events: QuerySet[Event]) -> QuerySet[Event]:
    """Return those of the events that tell of a request and its fills, oldest first."""
    subjects = [request.id, *Fill.objects.filter(request=request).values_list("id", flat=True)]
    return without_struck(events.filter(subject_id__in=subjects)).order_by("seq")


def sources_for(request: ResourceRequest, viewer: Viewer) -> list[Stock]:
    """Return the stock that could fill a request. Whoever handles it is told of every agency's."""
    stock = Stock.objects.all()
    if not (request.handler and viewer.may(FIND_RESOURCES, request.handler)):
        stock = viewer.visible(stock)
    return stock_of(request.item, stock) if request.is_counted and request.is_standing else []


def estimated_cost(**which: Any) -> int:
    requests = ResourceRequest.objects.filter(**which)
    whole: int = requests.filter(ACTIVE_REQUEST).aggregate(all=Sum("estimated_cost", default=0))[
        "all"
    ]
    return whole + sum(map(cost_of, requests.exclude(ACTIVE_REQUEST).exclude(estimated_cost=None)))


def cost_of(request: ResourceRequest) -> int:
    """A request that ended early counts for the share of its units that were sent."""
    sent = request.quantity if request.is_standing else request.committed + request.arrived
    return (request.estimated_cost or 0) * min(sent, request.quantity) // request.quantity


def minimums_of(agency_id: UUID) -> QuerySet[CoverageMinimum]:
    return CoverageMinimum.objects.filter(agency=agency_id, units__gt=0)


def is_leaving(stay: CheckIn) -> bool:
    """A unit that is surplus, or has a planned release, can be promised to its next incident."""
    return bool(stay.surplus_since) or stay.demobilizations.filter(UNDER_WAY).exists()
