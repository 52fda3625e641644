from core.access.grants import Access, Holds, confers_access
from core.access.roles import person_holder
from core.prepared import fetch
from incidents import roles
from incidents.callouts.models import CallOut
from incidents.callouts.queries import standing_calls
from incidents.register.models import Incident


@confers_access(Incident, following=[CallOut])
def those_called(incident: Incident) -> Access:
    for called in fetch(
        lambda i: standing_calls().filter(incident=i).select_related("call_out"), incident
    ):
        if not (incident.is_restricted and called.call_out.jurisdiction_id):
            yield Holds(person_holder(called.person_id), roles.ONLOOKER)
