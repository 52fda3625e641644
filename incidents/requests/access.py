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
    """Those who must decide on a request can see what it is for, while it stands."""
    if incident.is_restricted:
        return
    for sent_up in fetch(lambda i: standing_at(i).filter(is_escalated=True), incident):
        yield Holds(roles.staff_of(Ref.parse(sent_up.handled_by)), roles.OVERSEER)
    for agency_id in fetch(
        lambda i: Fill.objects.filter(PROMISED, incident=i).values_list("agency", flat=True),
        incident,
    ):
        yield Holds(dispatchers_of(Ref("agency", agency_id)), roles.ONLOOKER)
