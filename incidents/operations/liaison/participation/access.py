from agencies.people.access import dispatchers_of, members_of
from core.access.grants import Access, RoleGrant, grants_access
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import active_participations


@grants_access(Incident, following=[Participation])
def agencies(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    for agency_id, role in fetch(
        lambda i: active_participations(i).values_list("agency", "role"), incident
    ):
        agency = Ref("agency", agency_id)
        yield RoleGrant(members_of(agency), roles.PARTICIPANT)
        if role == Participation.Role.JURISDICTIONAL:
            yield RoleGrant(dispatchers_of(agency), roles.DISPATCHER)
