from agencies.people.access import dispatchers_of
from core.access.grants import Access, Holds, confers_access
from core.prepared import fetch
from core.records import Ref
from incidents import roles
from incidents.register.models import Incident
from incidents.requests.models import PROMISED, Fill, ResourceRequest
from incidents.requests.queries import standing_at


@confers_access(Incident, following=[ResourceRequest, Fill])
def handlers_and_suppliers(incident: Incident) -> Access:
    """Let the people who handle or fill a request see the incident while the request is active."""
    if incident.is_restricted:
        return
    for escalated in fetch(lambda i: standing_at(i).filter(is_escalated=True), incident):
        yield Holds(roles.staff_of(Ref.parse(escalated.handled_by)), roles.OVERSEER)
    for agency_id in fetch(
        lambda i: Fill.objects.filter(PROMISED, incident=i).values_list("agency", flat=True),
        incident,
    ):
        yield Holds(dispatchers_of(Ref("agency", agency_id)), roles.ONLOOKER)
