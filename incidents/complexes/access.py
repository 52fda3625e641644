from agencies.people.access import members_of
from core.access.grants import Access, Holds, confers_access
from core.access.roles import allow, person_holder, role
from core.prepared import fetch
from core.records import Ref
from incidents import roles
from incidents.complexes.models import ComplexIncident
from incidents.complexes.queries import parts_of, place_in_complex
from incidents.liaison.queries import taking_part
from incidents.organization.access import role_of
from incidents.organization.queries import staff_of
from incidents.register.models import Incident

FORM_COMPLEX = "form_complex"
allow(FORM_COMPLEX, roles.DISPATCHER, roles.COMMANDER, roles.ADMINISTRATOR)
# In a complex, the leader of an incident's branch or division runs that incident day to day.
PART_LEADER = role(
    "complex_part_leader", roles.EDIT, roles.STOP_WORK, extends=roles.OPERATIONS_CHIEF
)


@confers_access(Incident, following=[ComplexIncident])
def across_the_complex(incident: Incident) -> Access:
    if incident.is_restricted:
        return
    related = [each.incident for each in fetch(parts_of, incident)]
    if part := place_in_complex(incident):
        related.append(part.complex)
        for appointment in staff_of(part.complex):
            if appointment.element_id == part.element_id:
                yield Holds(person_holder(appointment.person_id), PART_LEADER)
            elif not appointment.post.repeats:
                yield Holds(person_holder(appointment.person_id), role_of(appointment))
    for other in related:
        for agency_id in taking_part(other).values_list("agency", flat=True):
            yield Holds(members_of(Ref("agency", agency_id)), roles.ONLOOKER)
