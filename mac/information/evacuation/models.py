from hashlib import sha256

import orjson
from django.db import models

from core.accounts.models import Account
from core.geometry import AreaColumns, GeoJSON
from core.records import VIEW_DIRECTORY, Record
from incidents.base.incident.models import IncidentRecord, WhenMerged
from mac.information.releases.models import VIEW_RELEASES


class ZoneStatus(models.TextChoices):
    ORDER = "order", "Evacuation order"
    WARNING = "warning", "Evacuation warning"
    SHELTER_IN_PLACE = "shelter_in_place", "Shelter in place"
    LIFTED = "lifted", "Lifted"
    NORMAL = "normal", "Normal"


# Where two statuses meet, the public is given the more urgent one.
URGENCY: dict[str, int] = {
    ZoneStatus.ORDER: 3,
    ZoneStatus.SHELTER_IN_PLACE: 3,
    ZoneStatus.WARNING: 2,
    ZoneStatus.LIFTED: 1,
    ZoneStatus.NORMAL: 0,
}
# The statuses under which people leave, and may need a shelter.
LEAVING = {ZoneStatus.ORDER, ZoneStatus.WARNING}
# These tell people to do something, and stand until they are lifted.
IN_FORCE = [ZoneStatus.ORDER, ZoneStatus.SHELTER_IN_PLACE, ZoneStatus.WARNING]
# What each status tells people to do, in the terms of CAP.
RESPONSES = {
    ZoneStatus.ORDER: "Evacuate",
    ZoneStatus.WARNING: "Prepare",
    ZoneStatus.SHELTER_IN_PLACE: "Shelter",
    ZoneStatus.LIFTED: "AllClear",
    ZoneStatus.NORMAL: "AllClear",
}


class EvacuationZone(Record, AreaColumns):
    """An area that is evacuated as a whole. Its status comes from the published notices."""

    subject_kind = "evacuation_zone"
    read_right = VIEW_DIRECTORY

    name = models.CharField(max_length=100, help_text="As residents know it.")
    code = models.CharField(
        max_length=100,
        blank=True,
        db_index=True,
        help_text="Its ID in the file that it was imported from.",
    )
    description = models.CharField(
        max_length=500, blank=True, help_text="For staff, such as the roads that bound it."
    )
    population = models.PositiveIntegerField(null=True, blank=True)
    is_listed = models.BooleanField(
        default=False,
        help_text="The public's address lookup names it even when it is in no notice. By default, "
        "true if the EOC over it or an administrator added it.",
    )
    added_by = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return self.name


class ZoneShape(IncidentRecord):
    """A zone's outline as it was when a notice was drafted. It never changes.

    The notice names it by its digest, so an approval covers the outline too.
    """

    subject_kind = "zone_shape"
    when_merged = WhenMerged.MOVES
    read_right = VIEW_RELEASES

    geometry = models.JSONField(help_text="A GeoJSON Polygon or MultiPolygon.")
    digest = models.CharField(
        max_length=64, db_index=True, help_text="The SHA-256 hash of the coordinates."
    )

    def __str__(self) -> str:
        return "The outline of a zone in a notice"


def digest_of(geometry: GeoJSON) -> str:
    # PostgreSQL returns -0.0 as 0.0, so zero is written one way.
    text = orjson.dumps(geometry["coordinates"]).replace(b"-0.0,", b"0.0,")
    return sha256(text.replace(b"-0.0]", b"0.0]")).hexdigest()
