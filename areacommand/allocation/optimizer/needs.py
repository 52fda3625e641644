from collections.abc import Sequence
from math import inf
from uuid import UUID

from areacommand.centers.models import Center
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import unfilled_at


def requests_in_order(
    centre: Center, ranking: Sequence[UUID] = ()
) -> list[tuple[ResourceRequest, int, int | None]]:
    """Return each unfilled request with its rank and its incident's priority.

    Requests are sorted with real incidents before exercises, then by incident priority, then by the
    request's urgency. The incidents in `ranking` are treated as the top priorities.
    """
    order = dict.fromkeys([*ranking, *(each.incident_id for each in centre.ranked())])
    priorities = {incident_id: n for n, incident_id in enumerate(order, start=1)}
    urgencies = {urgency: n for n, urgency in enumerate(ResourceRequest.Urgency.values)}

    def sort_key(request: ResourceRequest) -> tuple[bool, float, int]:
        priority = priorities.get(request.receiving_incident.id, inf)
        return request.receiving_incident.is_exercise, priority, urgencies[request.urgency]

    requests = sorted(unfilled_at(centre.ref).order_by("created_at"), key=sort_key)
    ranks = {each: n for n, each in enumerate(dict.fromkeys(map(sort_key, requests)))}
    return [
        (each, ranks[sort_key(each)], priorities.get(each.receiving_incident.id))
        for each in requests
    ]
