from agencies.people.access import executives_of
from areacommand.delegations.models import Delegation
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import ACKNOWLEDGE, role
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident

DELEGATOR = role(
    "delegator", roles.PROPOSE_OBJECTIVES, roles.SET_OBJECTIVES, roles.LOG, ACKNOWLEDGE
)


@grants_access(Incident, following=[Delegation])
def delegators(incident: Incident) -> Access:
    """Give access to the executives who delegated authority, even if the incident is restricted."""
    for agency_id in fetch(
        lambda i: Delegation.current_in(i).values_list("agency", flat=True), incident
    ):
        yield RoleGrant(executives_of(Ref("agency", agency_id)), DELEGATOR)
