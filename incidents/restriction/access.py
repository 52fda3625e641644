from core.access.grants import Access, Holds, confers_access
from core.access.roles import account_holder
from core.prepared import fetch
from incidents import roles
from incidents.register.models import Incident
from incidents.restriction.models import NamedAccount


@confers_access(Incident, following=[NamedAccount])
def named_accounts(incident: Incident) -> Access:
    for named in fetch(lambda i: NamedAccount.current_in(i), incident):
        role = roles.DISPATCHER if named.is_custodian else roles.PARTICIPANT
        yield Holds(account_holder(named.account_id), role)
