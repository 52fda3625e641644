from core.access.grants import Access, Holds, confers_access
from core.access.roles import person_holder
from incidents import roles
from incidents.callouts.models import CallOut
from incidents.callouts.queries import standing_calls
from incidents.register.models import Incident


@confers_access(Incident, following=[CallOut])
def those_called(incident: Incident) -> Access:
    calls = standing_calls().filter(incident=incident)
    if incident.is_restricted:
        calls = calls.filter(call_out__jurisdiction=None)
    for person_id in calls.values_list("person", flat=True):
        yield Holds(person_holder(person_id), roles.ONLOOKER)
