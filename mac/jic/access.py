from agencies.people.access import APPOINT, conveners_of
from core.access.grants import Access, Holds, Wears, confers_access
from core.access.roles import (
    ACKNOWLEDGE,
    MANAGE,
    RECORD_FOR_OTHERS,
    allow,
    badge,
    person_holder,
    role,
)
from core.prepared import fetch
from core.records import Ref
from incidents import roles
from incidents.organization.models import Appointment
from incidents.organization.queries import staff_of
from incidents.register.models import Incident
from mac.jic.models import Jic, JicIncident, JicMember
from mac.releases.access import DRAFTER, PUBLISHER

# Rights within an incident.
JOIN_JIC = "join_an_information_center"
allow(JOIN_JIC, roles.INFORMATION_OFFICER, roles.COMMANDER, roles.COORDINATOR, roles.ADMINISTRATOR)

# Rights within a JIC.
# This right covers logging and answering media inquiries and rumors.
STAFF_JIC = "work_in_the_information_center"
JIC_MEMBER = role("jic_member", STAFF_JIC, ACKNOWLEDGE, roles.PLAN)
JIC_LEAD = role("jic_lead", MANAGE, APPOINT, RECORD_FOR_OTHERS, extends=JIC_MEMBER)


def information_officers_of(incident: Ref) -> str:
    return badge(incident, "information_officer")


@confers_access(Jic, following=[Jic, JicMember])
def members(jic: Jic) -> Access:
    if jic.convener:
        yield Holds(conveners_of(Ref.parse(jic.convener)), JIC_LEAD)
    if jic.area_command:
        yield Holds(roles.staff_of(jic.area_command.ref), JIC_MEMBER)
    for member in jic.members.current():
        holder = person_holder(member.person_id)
        yield Holds(holder, JIC_LEAD if member.role == JicMember.Role.LEAD else JIC_MEMBER)
        yield Wears(holder, badge(jic.ref, member.role))
    for served in jic.jic_incidents.current():
        yield Holds(information_officers_of(served.scope), JIC_MEMBER)
        yield Holds(roles.commanders_of(served.incident_id), JIC_MEMBER)


@confers_access(Incident, following=[JicIncident, Appointment])
def information_staff(incident: Incident) -> Access:
    for officer in fetch(
        lambda i: staff_of(i).filter(position="public_information_officer"), incident
    ):
        yield Wears(person_holder(officer.person_id), information_officers_of(incident.ref))
    if not incident.is_restricted:
        for served in fetch(lambda i: JicIncident.current_in(i), incident):
            jic = Ref(Jic.subject_kind, served.jic_id)
            yield Holds(badge(jic, JicMember.Role.MEMBER), DRAFTER)
            yield Holds(badge(jic, JicMember.Role.LEAD), PUBLISHER)
