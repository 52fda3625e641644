from agencies.jurisdictions.queries import lineage
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import ADMINISTRATORS
from incidents.base import roles
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.incident.models import Incident


@grants_access(Incident, following=[Incident])
def overseers(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    yield RoleGrant(ADMINISTRATORS, roles.ADMINISTRATOR)
    for touched in stored_jurisdictions(incident):
        for jurisdiction in lineage(touched):
            yield RoleGrant(roles.watcher_badge(jurisdiction.id), roles.COORDINATOR)
            yield RoleGrant(roles.liaison_badge(jurisdiction.id), roles.STANDING_LIAISON)
