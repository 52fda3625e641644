from typing import Any

from console.forms.catalog import Form
from console.forms.fields import REASON, Field
from console.frame.rights import Rights
from console.incidents.base.incident.forms.command import AGREEMENT, version_read
from console.mac.information.releases.forms.approving import READ_FIRST
from core.access.policy import Viewer
from core.geometry import distance_km
from incidents.base.incident.models import Incident
from mac.information.evacuation.actions import may_add_zones
from mac.information.evacuation.models import EvacuationZone, ZoneStatus
from mac.information.evacuation.notices.drafting import natural_order, templates_for
from mac.information.releases.access import APPROVE, SET_ZONE_STATUS
from mac.information.releases.models import Release

# A longer list starts with the zones nearest to the incident.
MAX_ALPHABETICAL = 30
TO_THE_NOTICE = "/releases/{id}/"
ZONE_FIELDS = [
    Field("name", "Zone name", "As residents know it.", is_narrow=True),
    Field("population", is_narrow=True),
    Field("geometry", "Outline", control="outline"),
    Field("description", help="For staff, such as the roads that bound it.", is_extra=True),
    Field("code", help="A file with this code updates the zone.", is_extra=True),
]


def zones_to_choose(viewer: Viewer, incident: Incident) -> dict[str, Any]:
    zones = sorted(EvacuationZone.objects.defer("geometry"), key=lambda z: natural_order(z.name))
    if len(zones) > MAX_ALPHABETICAL and incident.latitude is not None:
        here = incident.latitude, incident.longitude
        zones.sort(key=lambda z: distance_km(*here, (z.south + z.north) / 2, (z.west + z.east) / 2))
    return {
        "all_zones": zones,
        "status": ZoneStatus.ORDER if incident.is_open else ZoneStatus.LIFTED,
    }


def keeps_zones(rights: Rights, zone: EvacuationZone) -> bool:
    """Which EOC a zone is under takes several queries, so the API alone checks that."""
    return zone.added_by_id == rights.viewer.account.id or rights.keeps_zones


Form(
    "add-zone",
    "Draw an evacuation zone",
    calls="evacuation-zones",
    offered_to=lambda rights, record: may_add_zones(rights.viewer),
    fields=ZONE_FIELDS,
    button="Add the zone",
)
Form(
    "edit-zone",
    "Edit the zone {record}",
    calls="evacuation-zones/edit",
    about=EvacuationZone,
    offered_to=keeps_zones,
    intro="Notices that are already drafted or published keep the zone as it was.",
    fields=[
        *ZONE_FIELDS,
        Field(
            "is_listed",
            "Residents can look it up at any time",
            "A zone that is in a published notice can always be looked up.",
        ),
    ],
    button="Save",
)
Form(
    "strike-zone",
    "Strike the zone {record}",
    calls="evacuation-zones/strike",
    about=EvacuationZone,
    offered_to=keeps_zones,
    intro="It can no longer be selected. Earlier notices keep their copy of it.",
    fields=[REASON],
    button="Strike",
    is_destructive=True,
)
Form(
    "set-zone-status",
    "Set the status of zones",
    calls="evacuation-zones/set-status",
    about=Incident,
    offered_to=SET_ZONE_STATUS,
    fields=[
        Field("zones", control="zones"),
        Field("status", control="radios"),
        Field("route", "Way out", "Optional, such as Mill Road or Highway 9 south."),
        Field(
            "template",
            "Wording",
            blank="The usual text for the status",
            options=lambda viewer, incident: [(t.id, t.title) for t in templates_for(incident)],
        ),
    ],
    fixed=lambda incident: {"incident": incident.id},
    initial=zones_to_choose,
    button="Draft the notice",
    then=TO_THE_NOTICE,
)
Form(
    "approve-zone-notice",
    "Approve and publish this notice",
    calls="releases/approve",
    about=Release,
    offered_to=APPROVE,
    preview=READ_FIRST,
    fields=AGREEMENT,
    fixed=version_read,
    override_form=("zone_conflict", "override-zone-conflict"),
    button="Approve and publish",
)
Form(
    "override-zone-conflict",
    "Contradict another notice",
    calls="releases/override-zone-conflict",
    about=Release,
    offered_to=SET_ZONE_STATUS,
    intro=(
        "Both notices will stand. The map will show the more urgent one, or else this one, and "
        "both incidents will be warned. Command approves your name and reason with the notice."
    ),
    fields=[Field("reason", "Why it cannot wait", control="textarea")],
    button="Override the conflict",
    is_destructive=True,
)
Form(
    "redraft-zone-notice",
    "Draft again: {record}",
    calls="releases/redraft-zones",
    about=Release,
    offered_to=SET_ZONE_STATUS,
    intro=(
        "The new draft has the zones and the open shelters as they are now. Edits to this "
        "notice's text are not copied to it."
    ),
    button="Draft again",
    then=TO_THE_NOTICE,
)
