from uuid import UUID

from django.db.models import Q, QuerySet

from agencies.people.access import executives_of
from areacommand.delegations.models import Delegation
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import ACKNOWLEDGE, role
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.complex_parts.models import ComplexIncident

DELEGATOR = role(
    "delegator", roles.PROPOSE_OBJECTIVES, roles.SET_OBJECTIVES, roles.LOG, ACKNOWLEDGE
)


@grants_access(Incident, following=[Delegation, ComplexIncident])
def delegators(incident: Incident) -> Access:
    """Give access to the executives who delegated authority, even if the incident is restricted."""
    for agency_id in fetch(_delegating_agencies, incident):
        yield RoleGrant(executives_of(Ref("agency", agency_id)), DELEGATOR)


def _delegating_agencies(incident: Incident) -> QuerySet[Delegation, UUID]:
    above = ComplexIncident.current_in(incident).values("complex")
    held = Delegation.objects.current().filter(Q(scope_id=incident.id) | Q(scope_id__in=above))
    return held.values_list("agency", flat=True)
