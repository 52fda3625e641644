from uuid import UUID

from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import account_holder, person_holder
from core.prepared import fetch
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import on_scene


def _is_new_without_known_crew(unit: CheckIn) -> bool:
    return unit.revision == 1 and not any(member["person"] for member in unit.crew)


@grants_access(Incident, following=[CheckIn], unless=_is_new_without_known_crew)
def crews_on_scene(incident: Incident) -> Access:
    """Give crews on scene access to the incident, so they can send and receive emergencies."""
    role = roles.CREW if incident.is_restricted else roles.RESPONDER
    # A mayday that was queued for a duplicate must still reach the surviving incident.
    while incident.is_restricted and incident.merged_into:
        incident = incident.merged_into
    for crew, leavers in fetch(
        lambda i: on_scene(i).exclude(crew=[]).values_list("crew", "leavers_in_zone"), incident
    ):
        for account_id in leavers:
            yield RoleGrant(account_holder(UUID(account_id)), roles.CREW)
        for member in crew:
            if member["person"]:
                yield RoleGrant(person_holder(UUID(member["person"])), role)
