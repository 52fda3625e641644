"""What a delegation's terms do not allow. Each function yields its objections."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from django.db.models import Q, QuerySet, Sum
from django.utils import timezone

from agencies.people.queries import agency_zone
from areacommand.delegations.models import POWERS, Delegation
from areacommand.oversight.models import AreaCommand
from core.times import local_text
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import cost_of
from incidents.operations.command.complex_parts.queries import time_together


def wider_than_source(delegation: Delegation) -> Iterator[str]:
    source = delegation.source
    if source is None:
        return
    for power in set(delegation.powers) - set(source.powers):
        yield f"The area command has no authority to {POWERS[power].lower()}."
    if delegation.effective_at < source.effective_at or delegation.expires_at > source.expires_at:
        yield f"The area command's own delegation runs {_term(source)}."
    if source.cost_ceiling is not None:
        others = source.passed_on.current().exclude(pk=delegation.pk)
        left = source.cost_ceiling - others.aggregate(sum=Sum("cost_ceiling", default=0))["sum"]
        if delegation.cost_ceiling is None or delegation.cost_ceiling > left:
            yield f"The area command has ${max(left, 0):,} of its cost ceiling left to delegate."


def not_in_force(delegation: Delegation) -> Iterator[str]:
    if not delegation.is_in_force(timezone.now()):
        yield f"{delegation} " + (
            "has ended." if delegation.ended_at else f"runs {_term(delegation)}."
        )


def beyond_powers(held: Sequence[Delegation], power: str) -> Iterator[str]:
    """It is enough that one of the delegations allows it."""
    if not any(each.is_in_force(timezone.now()) for each in held):
        yield from not_in_force(held[0])
    if not _allowing(held, power):
        yield f"{held[0]} gives no authority to {POWERS[power].lower()}."


def over_incident_ceiling(
    held: Sequence[Delegation], power: str, incident: Incident, request: ResourceRequest
) -> Iterator[str]:
    if not (terms := _ceiling(held, power)):
        return
    ceiling, since = terms
    agencies = {str(each.agency_id) for each in held}
    covered = Q()
    for place, until in incidents_covered(held, incident).items():
        covered |= Q(incident=place) & (Q(created_at__lte=until) if until else Q())
    cost = sum(
        cost_of(each)
        for each in _with_costs(request, covered & Q(created_at__gte=since))
        if each == request or each.charged_to is None or agencies.intersection(each.charged_to)
    )
    if cost > ceiling:
        yield f"This brings requests to ${cost:,}, and the ceiling is ${ceiling:,}."


def incidents_covered(
    held: Sequence[Delegation], incident: Incident
) -> dict[Incident, datetime | None]:
    """Map the incidents whose costs count toward a ceiling to when they stopped counting, if so.

    What an incident spent while it was in a complex still counts after it closes or leaves.
    """
    is_shared = any(each.signed_for_id or each.scope_id != incident.id for each in held)
    return time_together(incident) if is_shared or incident.parts.exists() else {incident: None}


def over_area_ceiling(
    held: Sequence[Delegation], power: str, area_command: AreaCommand, request: ResourceRequest
) -> Iterator[str]:
    """An area command answers for the requests that it has approved or begun to fill."""
    if not (terms := _ceiling(held, power)):
        return
    ceiling, since = terms
    is_filling = Q(handled_by=str(area_command.ref)) & ~Q(asked=0, committed=0, arrived=0)
    taken_up = Q(
        is_filling | Q(approved_at__isnull=False),
        incident__in=area_command.area_incidents.values("incident"),
        created_at__gte=since,
    )
    # The total is not shown, because it can include restricted incidents.
    if sum(map(cost_of, _with_costs(request, taken_up))) > ceiling:
        yield f"This takes {area_command} over its ceiling of ${ceiling:,}."


def _with_costs(request: ResourceRequest, others: Q) -> QuerySet[ResourceRequest]:
    return ResourceRequest.objects.filter(others | Q(id=request.id)).exclude(estimated_cost=None)


def _allowing(held: Sequence[Delegation], power: str) -> list[Delegation]:
    return [each for each in held if each.is_in_force(timezone.now()) and power in each.powers]


def _ceiling(held: Sequence[Delegation], power: str) -> tuple[int, datetime] | None:
    """Return the combined ceiling and when it began, unless one of the delegations has none."""
    allowing = _allowing(held, power)
    if not allowing or any(each.cost_ceiling is None for each in allowing):
        return None
    return sum(e.cost_ceiling or 0 for e in allowing), min(e.effective_at for e in allowing)


def _term(delegation: Delegation) -> str:
    zone = agency_zone(delegation.agency)
    start, end = (
        local_text(each, zone) for each in (delegation.effective_at, delegation.expires_at)
    )
    return f"from {start} to {end}"
