from core.access.roles import allow, role
from incidents import roles
from mac.releases.models import VIEW_RELEASES

DRAFT = "draft_releases"
PUBLISH = "publish_releases"
RETRACT = "retract_releases"

DRAFTER = role("drafter", VIEW_RELEASES, DRAFT, roles.LOG)
PUBLISHER = role("publisher", PUBLISH, RETRACT, extends=DRAFTER)

# Where there is no PIO, the PIO's duties rest with command.
for right in PUBLISHER.rights:
    allow(right, roles.INFORMATION_OFFICER, roles.COMMANDER, roles.ADMINISTRATOR)
allow(VIEW_RELEASES, roles.RECORDER, roles.DISPATCHER, roles.COORDINATOR, roles.OVERSEER)
# Positions end when an incident closes, and a wrong release must still be able to come down.
allow(RETRACT, roles.DISPATCHER)
