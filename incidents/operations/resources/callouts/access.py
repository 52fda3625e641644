from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import person_holder
from core.prepared import fetch
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.resources.callouts.models import CallOut
from incidents.operations.resources.callouts.queries import active_call_out_answers


@grants_access(Incident, following=[CallOut])
def called_officers(incident: Incident) -> Access:
    for called in fetch(
        lambda i: active_call_out_answers().filter(incident=i).select_related("call_out"), incident
    ):
        if not (incident.is_restricted and called.call_out.jurisdiction_id):
            yield RoleGrant(person_holder(called.person_id), roles.OBSERVER)
