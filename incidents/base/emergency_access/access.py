from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import account_holder
from incidents.base import roles
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.incident.models import Incident


@grants_access(Incident, following=[EmergencyAccess])
def emergency_custodians(incident: Incident) -> Access:
    for access in EmergencyAccess.current_in(incident) if incident.is_restricted else ():
        yield RoleGrant(account_holder(access.account_id), roles.CUSTODIAN)
