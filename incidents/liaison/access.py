from agencies.people.access import dispatchers_of, members_of
from core.access.grants import Access, Holds, confers_access
from core.prepared import fetch
from core.records import Ref
from incidents import roles
from incidents.liaison.models import Participation
from incidents.liaison.queries import taking_part
from incidents.register.models import Incident


@confers_access(Incident, following=[Participation])
def agencies(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    for agency_id, role in fetch(lambda i: taking_part(i).values_list("agency", "role"), incident):
        agency = Ref("agency", agency_id)
        yield Holds(members_of(agency), roles.PARTICIPANT)
        if role == Participation.Role.JURISDICTIONAL:
            yield Holds(dispatchers_of(agency), roles.DISPATCHER)
