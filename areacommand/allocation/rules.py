from collections import Counter

from django.utils import timezone

from agencies.inventory.models import format_count
from areacommand.allocation.optimizer.supply import (
    Lenders,
    kinds_only_for_exercises,
    read_units,
    spare_at_home,
)
from areacommand.centers.models import Center
from core.rules.advisories import Finding, Findings, advisory
from incidents.logistics.requests.queries import unfilled_at


@advisory(
    "Incidents have requested more of a critical resource than is available.",
    code="resource_conflict",
    within=Center,
    following=[Center],
)
def resource_conflict(centre: Center) -> Findings:
    requests = list(unfilled_at(centre.ref).filter(kind__in=centre.critical_kinds))
    if not requests:
        return
    now, kinds = timezone.now(), sorted({each.kind for each in requests})
    simulated = kinds_only_for_exercises(requests)
    # An exercise's requests are no part of a real shortage.
    requests = [
        each
        for each in requests
        if each.kind in simulated or not each.receiving_incident.is_exercise
    ]
    units = read_units(kinds, now, only_for_exercises=simulated, centre=centre.ref)
    lenders = Lenders({each.receiving_incident.id for each in requests}, now)
    spare, shortages = spare_at_home(units), []
    for kind in kinds:
        of_kind = [each for each in requests if each.kind == kind]
        agencies = {
            agency for each in of_kind for agency in lenders.to(each.receiving_incident.id, kind)
        }
        free = [u for u in units if u.kind == kind and u.is_free]
        free = [u for u in free if u.is_at_base or u.agency_id in agencies]
        wanted = sum(each.outstanding for each in of_kind)
        available = len(free) - sum(
            max(at_home - spare.get((agency_id, kind), at_home), 0)
            for agency_id, at_home in Counter(u.agency_id for u in free if u.is_at_home).items()
        )
        if wanted > available:
            shortages.append(
                f"{format_count(wanted, kind)} requested and {available or 'none'} available"
            )
    if shortages:
        yield Finding(centre, f"Resource shortage: {'; '.join(shortages)}.")
