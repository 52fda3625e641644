from agencies.jurisdictions.queries import lineage
from core.access.grants import Access, Holds, confers_access
from core.access.roles import ADMINISTRATORS
from incidents import roles
from incidents.register.locating import places_of
from incidents.register.models import Incident


@confers_access(Incident, following=[Incident])
def overseers(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    yield Holds(ADMINISTRATORS, roles.ADMINISTRATOR)
    for touched in places_of(incident):
        for jurisdiction in lineage(touched):
            yield Holds(roles.watchers_of(jurisdiction.id), roles.COORDINATOR)
