from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import account_holder
from core.prepared import fetch
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.restriction.models import NamedAccount


@grants_access(Incident, following=[NamedAccount])
def named_accounts(incident: Incident) -> Access:
    for named in fetch(lambda i: NamedAccount.current_in(i), incident):
        role = roles.CUSTODIAN if named.is_custodian else roles.PARTICIPANT
        yield RoleGrant(account_holder(named.account_id), role)
