from agencies.people.models import Membership
from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import allow, person_holder, role
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import last_commanders_of
from incidents.operations.organization.chart.models import Appointment
from mac.information.releases.models import VIEW_RELEASES, ApprovalDelegation, Release
from mac.information.releases.queries import awaits_all_clear, joint_delegation

APPROVE = "approve_releases"
DRAFT = "draft_releases"
PUBLISH = "publish_releases"
RETRACT = "retract_releases"
SET_ZONE_STATUS = "set_zone_status"

DRAFTER = role("drafter", VIEW_RELEASES, DRAFT, SET_ZONE_STATUS, roles.LOG)
PUBLISHER = role("publisher", PUBLISH, RETRACT, extends=DRAFTER)

# When there is no PIO, command has the PIO's duties.
for right in PUBLISHER.rights:
    allow(right, roles.INFORMATION_OFFICER, roles.COMMANDER, roles.ADMINISTRATOR)
allow(VIEW_RELEASES, roles.RECORDER, roles.DISPATCHER, roles.COORDINATOR, roles.OVERSEER)
# Positions end when an incident closes, but someone must still be able to retract a release.
allow(RETRACT, roles.DISPATCHER)

# The action also requires a commander, a commander's recorder, or the joint delegate.
allow(APPROVE, roles.COMMANDER, roles.RECORDER)
DELEGATED_APPROVER = role("delegated_approver", VIEW_RELEASES, APPROVE)


@grants_access(Incident, following=[ApprovalDelegation, Commander])
def joint_delegate(incident: Incident) -> Access:
    if delegation := joint_delegation(incident):
        yield RoleGrant(person_holder(delegation.person_id), DELEGATED_APPROVER)


# Positions end when an incident closes. These roles last until its all-clear has gone out.
FORMER_COMMANDER = role("former_commander", APPROVE, extends=PUBLISHER)


@grants_access(Incident, following=[Release], unless=lambda release: not release.published_at)
def all_clear_staff(incident: Incident) -> Access:
    if not awaits_all_clear(incident):
        return
    officers = Appointment.objects.filter(
        incident=incident, position="public_information_officer", ended_at__gte=incident.closed_at
    )
    members = Membership.objects.current().values("account__person")
    for postings, given in [
        (last_commanders_of(incident), FORMER_COMMANDER),
        (officers, PUBLISHER),
    ]:
        for each in postings.filter(person__in=members):
            yield RoleGrant(person_holder(each.person_id), given)
