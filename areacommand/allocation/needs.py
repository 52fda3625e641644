from collections.abc import Sequence
from math import inf
from uuid import UUID

from areacommand.centres.models import Centre
from incidents.requests.models import ResourceRequest
from incidents.requests.queries import unfilled_at


def requests_in_order(
    centre: Centre, ranking: Sequence[UUID] = ()
) -> list[tuple[ResourceRequest, int, int | None]]:
    """Each unfilled request with its rank, and its incident's priority.

    Real incidents come before exercises, then the centre's order, then a request's own urgency.
    `ranking` supposes that those incidents came first.
    """
    order = dict.fromkeys([*ranking, *(each.incident_id for each in centre.ranked())])
    priorities = {incident_id: n for n, incident_id in enumerate(order, start=1)}
    urgencies = {urgency: n for n, urgency in enumerate(ResourceRequest.Urgency.values)}

    def claim(request: ResourceRequest) -> tuple[bool, float, int]:
        priority = priorities.get(request.incident_id, inf)
        return request.incident.is_exercise, priority, urgencies[request.urgency]

    requests = sorted(unfilled_at(centre.ref).order_by("created_at"), key=claim)
    ranks = {each: n for n, each in enumerate(dict.fromkeys(map(claim, requests)))}
    return [(each, ranks[claim(each)], priorities.get(each.incident_id)) for each in requests]
