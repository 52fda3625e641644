from agencies.people.access import dispatchers_of
from core.access.grants import Access, RoleGrant, grants_access
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.logistics.requests.queries import active_requests_at


@grants_access(Incident, following=[ResourceRequest, Fill])
def handlers_and_suppliers(incident: Incident) -> Access:
    """Let the people who handle or fill a request see the incident while the request is active."""
    if incident.is_restricted:
        return
    for escalated in fetch(lambda i: active_requests_at(i).filter(is_escalated=True), incident):
        yield RoleGrant(roles.staff_badge(Ref.parse(escalated.handled_by)), roles.OVERSEER)
    for agency_id in fetch(
        lambda i: Fill.objects.filter(PROMISED, incident=i).values_list("agency", flat=True),
        incident,
    ):
        yield RoleGrant(dispatchers_of(Ref("agency", agency_id)), roles.OBSERVER)
