from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import allow, person_holder, role
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from mac.information.releases.models import VIEW_RELEASES, ApprovalDelegation
from mac.information.releases.queries import joint_delegation

APPROVE = "approve_releases"
DRAFT = "draft_releases"
PUBLISH = "publish_releases"
RETRACT = "retract_releases"

DRAFTER = role("drafter", VIEW_RELEASES, DRAFT, roles.LOG)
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
