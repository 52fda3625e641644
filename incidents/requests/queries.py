from typing import Any
from uuid import UUID

from django.db.models import F, Max, QuerySet, Sum

from agencies.mutual_aid.models import CoverageMinimum
from core.records import Ref
from incidents.register.models import Incident
from incidents.requests.models import STANDING, ResourceRequest


def next_number(incident: Incident) -> int:
    requests = ResourceRequest.objects.filter(incident=incident)
    last: int = requests.aggregate(last=Max("number", default=0))["last"]
    return last + 1


def standing_at(incident: Incident) -> QuerySet[ResourceRequest]:
    return ResourceRequest.objects.filter(STANDING, incident=incident)


def unfilled() -> QuerySet[ResourceRequest]:
    spoken_for = F("asked") + F("committed") + F("arrived")
    return ResourceRequest.objects.filter(STANDING, quantity__gt=spoken_for)


def unfilled_at(handler: Ref) -> QuerySet[ResourceRequest]:
    return unfilled().filter(handled_by=str(handler)).select_related("incident")


def estimated_cost(**which: Any) -> int:
    requests = ResourceRequest.objects.filter(**which)
    whole: int = requests.filter(STANDING).aggregate(all=Sum("estimated_cost", default=0))["all"]
    return whole + sum(map(cost_of, requests.exclude(STANDING).exclude(estimated_cost=None)))


def cost_of(request: ResourceRequest) -> int:
    """A request that ended early counts for the share of its units that were sent."""
    sent = request.quantity if request.is_standing else request.committed + request.arrived
    return (request.estimated_cost or 0) * min(sent, request.quantity) // request.quantity


def minimums_of(agency_id: UUID) -> QuerySet[CoverageMinimum]:
    return CoverageMinimum.objects.filter(agency=agency_id, units__gt=0)
