from agencies.people.access import AGENCY_ADMINISTRATOR, AGENCY_EXECUTIVE, executives_of
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import allow, person_holder
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.queries import latest_commanders

# These rights cover an agency's own rates.
allow(roles.VIEW_COSTS, AGENCY_ADMINISTRATOR, AGENCY_EXECUTIVE)
allow(roles.RECORD_COSTS, AGENCY_ADMINISTRATOR, AGENCY_EXECUTIVE)


@grants_access(Incident, following=[Incident])
def lead_agency_executives(incident: Incident) -> Access:
    """Give executives access, because bills and claims remain after the positions end."""
    if incident.agency_id and not incident.is_restricted:
        yield RoleGrant(executives_of(Ref("agency", incident.agency_id)), roles.COST_APPROVER)


@grants_access(Incident, following=[Incident])
def last_commanders(incident: Incident) -> Access:
    """Executives cannot see a restricted incident, so its last commanders keep its claims."""
    if incident.is_restricted and not incident.is_open:
        for commander in latest_commanders(incident):
            yield RoleGrant(person_holder(commander.person_id), roles.COST_APPROVER)
