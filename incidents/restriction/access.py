from core.access.grants import Access, Holds, confers_access
from core.access.roles import account_holder
from incidents import roles
from incidents.register.models import Incident
from incidents.restriction.models import NamedAccount


@confers_access(Incident, following=[NamedAccount])
def named_accounts(incident: Incident) -> Access:
    for named in NamedAccount.objects.current().filter(incident=incident):
        role = roles.DISPATCHER if named.is_custodian else roles.PARTICIPANT
        yield Holds(account_holder(named.account_id), role)
