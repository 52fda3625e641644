from agencies.people.access import dispatchers_of
from core.access.grants import Access, Holds, confers_access
from core.records import Ref
from incidents import roles
from incidents.register.models import Incident
from incidents.requests.models import PROMISED, STANDING, Fill, ResourceRequest


@confers_access(Incident, following=[ResourceRequest, Fill])
def handlers_and_suppliers(incident: Incident) -> Access:
    """Those who must decide on a request can see what it is for, while it stands."""
    if incident.is_restricted:
        return
    sent_up = ResourceRequest.objects.filter(STANDING, incident=incident, is_escalated=True)
    for handler in sent_up.values_list("handled_by", flat=True):
        yield Holds(roles.staff_of(Ref.parse(handler)), roles.OVERSEER)
    for agency_id in Fill.objects.filter(PROMISED, incident=incident).values_list(
        "agency", flat=True
    ):
        yield Holds(dispatchers_of(Ref("agency", agency_id)), roles.ONLOOKER)
