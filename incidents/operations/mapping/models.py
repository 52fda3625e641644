from django.db import models

from core.geometry import LATITUDE, LONGITUDE
from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged


class MapFeature(IncidentRecord, Tenure):
    """A point, line or area on an incident's map that has no other record.

    The command post, the organization's elements and the hazards are placed on their own records.
    """

    class Kind(models.TextChoices):
        DROP_POINT = "drop_point", "Drop point"
        WATER_SOURCE = "water_source", "Water source"
        MEDICAL = "medical", "First aid station"
        SAFETY_ZONE = "safety_zone", "Safety zone"
        LOOKOUT = "lookout"
        REPEATER = "repeater"
        TRAFFIC_CONTROL = "traffic_control", "Traffic control point"
        DECONTAMINATION = "decontamination"
        ORIGIN = "origin", "Point of origin"
        SPOT_FIRE = "spot_fire", "Spot fire"
        LAST_SEEN = "last_seen", "Point last seen"
        OTHER_POINT = "other_point", "Other point"
        COMPLETED_LINE = "completed_line", "Completed line"
        PLANNED_LINE = "planned_line", "Planned line"
        UNCONTROLLED_EDGE = "uncontrolled_edge", "Uncontrolled edge"
        ESCAPE_ROUTE = "escape_route", "Escape route"
        OTHER_LINE = "other_line", "Other line"
        HOT_ZONE = "hot_zone", "Hot zone"
        WARM_ZONE = "warm_zone", "Warm zone"
        SEARCH_AREA = "search_area", "Search area"
        OTHER_AREA = "other_area", "Other area"

    subject_kind = "map_feature"
    when_merged = WhenMerged.MOVES

    kind = models.CharField(max_length=30, choices=Kind)
    name = models.CharField(max_length=120, blank=True)
    note = models.TextField(max_length=2000, blank=True)
    location = models.CharField(max_length=500, blank=True, help_text="Where a point is, in words.")
    latitude = models.FloatField(null=True, blank=True, validators=LATITUDE)
    longitude = models.FloatField(null=True, blank=True, validators=LONGITUDE)
    geometry = models.JSONField(
        null=True, blank=True, help_text="For a line or an area, its shape in GeoJSON."
    )

    def __str__(self) -> str:
        kind = self.get_kind_display()
        return f"{self.name} ({kind.lower()})" if self.name else kind

    @property
    def shape(self) -> str:
        return shape_of(self.kind)


Kind = MapFeature.Kind
LINES = {
    Kind.COMPLETED_LINE,
    Kind.PLANNED_LINE,
    Kind.UNCONTROLLED_EDGE,
    Kind.ESCAPE_ROUTE,
    Kind.OTHER_LINE,
}
AREAS = {Kind.HOT_ZONE, Kind.WARM_ZONE, Kind.SEARCH_AREA, Kind.OTHER_AREA}


def shape_of(kind: str) -> str:
    return "line" if kind in LINES else "area" if kind in AREAS else "point"
