from django.db import models
from django.utils import timezone

from core.geometry import Box
from core.records import VIEW_DIRECTORY, Tenure


class Bounded(models.Model):
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()

    class Meta:
        abstract = True

    @property
    def box(self) -> Box:
        return self.west, self.south, self.east, self.north


class StreetArea(Tenure, Bounded):
    """The streets that were loaded from one OpenStreetMap extract. They never change."""

    subject_kind = "street_area"
    read_right = VIEW_DIRECTORY

    name = models.CharField(max_length=200, help_text="The name of the file.")
    sha256 = models.CharField(max_length=64, help_text="The digest of the file.")
    cut_to = models.JSONField(
        default=list,
        blank=True,
        help_text="The names of the jurisdictions that it was cut to. Empty if it was kept whole.",
    )
    outline_digest = models.CharField(max_length=64, blank=True)
    content_digest = models.CharField(max_length=64, help_text="The digest of what was stored.")
    roads = models.PositiveIntegerField()
    addresses = models.PositiveIntegerField()
    places = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"Streets from {self.name}"

    @property
    def contents(self) -> str:
        counts = f"{self.roads:,} roads, {self.addresses:,} addresses and {self.places:,} places"
        if not self.cut_to:
            return counts
        more = f" and {len(self.cut_to) - 3:,} more" if self.cut_to[3:] else ""
        return f"{counts} in and around {', '.join(self.cut_to[:3])}{more}"


class StreetBlock(Bounded):
    """Nearby features of one layer, packed together. It is reference data, and is not journaled.

    Blocks are stored a few at a time before their area exists, and nothing reads them until it
    does. That is why `area_id` is not a foreign key.
    """

    area_id = models.UUIDField(db_index=True)
    layer = models.CharField(max_length=20)
    # The map draws these features at this zoom level and closer.
    min_zoom = models.PositiveSmallIntegerField()
    stored_at = models.DateTimeField(default=timezone.now)
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Block of {self.layer}"
