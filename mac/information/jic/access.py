from agencies.people.access import APPOINT, conveners_of
from core.access.grants import Access, BadgeGrant, RoleGrant, grants_access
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
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.organization.chart.models import Appointment, staff_of
from mac.information.jic.models import Jic, JicIncident, JicMember
from mac.information.releases.access import DRAFTER, PUBLISHER

# Rights within an incident.
JOIN_JIC = "join_an_information_center"
allow(JOIN_JIC, roles.INFORMATION_OFFICER, roles.COMMANDER, roles.COORDINATOR, roles.ADMINISTRATOR)

# Rights within a JIC.
# This right covers logging and answering media inquiries and rumors.
STAFF_JIC = "work_in_the_information_center"
JIC_MEMBER = role("jic_member", STAFF_JIC, ACKNOWLEDGE, roles.PLAN)
JIC_LEAD = role("jic_lead", MANAGE, APPOINT, RECORD_FOR_OTHERS, extends=JIC_MEMBER)


def information_officers_of(incident: Ref) -> str:
    """Return the badge for the PIOs of an incident, or the standing PIOs of an EOC."""
    return badge(incident, "information_officer")


@grants_access(Jic, following=[Jic, JicMember])
def members(jic: Jic) -> Access:
    if jic.convener:
        yield RoleGrant(conveners_of(Ref.parse(jic.convener)), JIC_LEAD)
    if eoc := jic.convening_eoc:
        yield RoleGrant(information_officers_of(eoc), JIC_LEAD)
    if jic.area_command:
        yield RoleGrant(roles.staff_badge(jic.area_command.ref), JIC_MEMBER)
    # After it stands down, its last members can still answer reporters, and its leads reopen it.
    for member in jic.last_members:
        holder = person_holder(member.person_id)
        yield RoleGrant(holder, JIC_LEAD if member.role == JicMember.Role.LEAD else JIC_MEMBER)
        if not member.ended_at:
            yield BadgeGrant(holder, badge(jic.ref, member.role))
    for served in jic.jic_incidents.current():
        yield RoleGrant(information_officers_of(served.scope), JIC_MEMBER)
        yield RoleGrant(roles.commander_badge(served.incident_id), JIC_MEMBER)


@grants_access(Incident, following=[JicIncident, Appointment])
def information_staff(incident: Incident) -> Access:
    for officer in fetch(
        lambda i: staff_of(i).filter(position="public_information_officer"), incident
    ):
        yield BadgeGrant(person_holder(officer.person_id), information_officers_of(incident.ref))
    if not incident.is_restricted:
        for served in fetch(lambda i: JicIncident.current_in(i).select_related("jic"), incident):
            jic = Ref(Jic.subject_kind, served.jic_id)
            yield RoleGrant(badge(jic, JicMember.Role.MEMBER), DRAFTER)
            yield RoleGrant(badge(jic, JicMember.Role.LEAD), PUBLISHER)
            if eoc := served.jic.convening_eoc:
                yield RoleGrant(information_officers_of(eoc), PUBLISHER)
