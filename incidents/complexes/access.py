from agencies.people.access import members_of
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import allow, person_holder, role
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.complex_parts.models import (
    ComplexIncident,
    complex_membership,
    parts_of,
)
from incidents.operations.liaison.participation.queries import active_participations
from incidents.operations.organization.chart.access import role_of
from incidents.operations.organization.chart.models import staff_of

FORM_COMPLEX = "form_complex"
allow(FORM_COMPLEX, roles.DISPATCHER, roles.COMMANDER, roles.ADMINISTRATOR)
# In a complex, the leader of an incident's branch or division runs that incident day to day.
PART_LEADER = role(
    "complex_part_leader", roles.EDIT, roles.STOP_WORK, extends=roles.OPERATIONS_CHIEF
)


@grants_access(Incident, following=[ComplexIncident])
def complex_access(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    related = [each.incident for each in fetch(parts_of, incident)]
    if part := complex_membership(incident):
        related.append(part.complex)
        for appointment in staff_of(part.complex):
            if appointment.element_id == part.element_id:
                yield RoleGrant(person_holder(appointment.person_id), PART_LEADER)
            elif not appointment.post.repeats:
                yield RoleGrant(person_holder(appointment.person_id), role_of(appointment))
    for other in related:
        for agency_id in active_participations(other).values_list("agency", flat=True):
            yield RoleGrant(members_of(Ref("agency", agency_id)), roles.OBSERVER)
