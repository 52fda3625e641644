from datetime import datetime, timedelta
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import Max, Min, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone

from console.frame.listing import Listing
from console.frame.maps import PIXELS, map_features, map_settings, read_box
from console.frame.pages import Page
from console.frame.routing import page_at
from console.frame.views import SignedInView
from console.incidents.base.incident.pages import HEADING, IncidentPage
from core.api.errors import problem_response
from core.geometry import overlapping, simplified
from core.problems import Invalid
from incidents.base.incident.models import Perimeter
from mac.information.evacuation.models import URGENCY, EvacuationZone
from mac.information.evacuation.queries import (
    Headcount,
    NoticeZone,
    headcounts,
    incident_zones,
    prevailing,
    standing_zone_notices,
    zones_of,
)
from mac.information.releases.models import UNPUBLISHED, Release

# In degrees: how far around an incident the map starts.
NEARBY = 0.06


def extent_of(zones: QuerySet[EvacuationZone]) -> list[list[float]] | None:
    box = zones.aggregate(s=Min("south"), w=Min("west"), n=Max("north"), e=Max("east"))
    return None if box["s"] is None else [[box["s"], box["w"]], [box["n"], box["e"]]]


def statuses_of(zones: list[NoticeZone]) -> dict[str, dict[str, str]]:
    """Each zone's most urgent status, for the script that colors the map and the list."""
    return {
        str(each.id): {"status": each.status, "label": each.status.label}
        for each in reversed(zones)
    }


@page_at("incidents/<uuid:id>/evacuation/", name="evacuation")
class Evacuation(IncidentPage):
    template = "evacuation/incident.html"
    parts = {
        **HEADING,
        "evacuation/_choice": [EvacuationZone],
        "evacuation/_notices": [Release],
        "picture/_features": [Perimeter],
    }

    @property
    def scope_ids(self) -> list[UUID]:
        """The zones belong to no incident, and other incidents give them a status too."""
        return []

    @cached_property
    def has_zones(self) -> bool:
        return EvacuationZone.objects.exists()

    @cached_property
    def features(self) -> list[dict[str, Any]]:
        return map_features([(None, self.record)])

    @property
    def map(self) -> dict[str, Any]:
        zones, near = EvacuationZone.objects.all(), None
        for north, east in (each["point"] for each in self.features):
            around = east - NEARBY, north - NEARBY, east + NEARBY, north + NEARBY
            near = extent_of(zones.filter(overlapping(around)))
        settings = map_settings()
        return settings | {"extent": near or extent_of(zones) or settings["extent"]}

    @cached_property
    def standing(self) -> list[NoticeZone]:
        return prevailing(zones_of(standing_zone_notices(exercise=self.record.is_exercise)))

    @property
    def statuses(self) -> dict[str, dict[str, str]]:
        return statuses_of(self.standing)

    @property
    def headcounts(self) -> list[Headcount]:
        return headcounts(incident_zones(self.record))

    @property
    def drafts(self) -> QuerySet[Release]:
        own = Release.objects.filter(incident=self.record, evacuation__isnull=False)
        return self.visible(own.filter(status__in=UNPUBLISHED)).order_by("-created_at")

    @cached_property
    def published(self) -> list[Release]:
        """The standing notices of every incident, this one's first. They are all public."""
        notices = standing_zone_notices(exercise=self.record.is_exercise).reverse()
        return sorted(
            notices,
            key=lambda n: (n.incident_id != self.record.id, -URGENCY[n.evacuation_terms["status"]]),
        )

    @property
    def recheck_at(self) -> datetime:
        """No event arrives for a notice from an incident that the viewer cannot see."""
        return timezone.now().replace(second=0, microsecond=0) + timedelta(minutes=1)


@page_at("evacuation-zones/", name="evacuation_zones")
class Zones(Page):
    template = "evacuation/zones.html"
    section = "information"
    parts = {"evacuation/_zones": [EvacuationZone, Release]}

    @cached_property
    def zones(self) -> Listing[EvacuationZone]:
        zones = EvacuationZone.objects.defer("geometry").order_by("name", "id")
        return self.listing(zones, "name", "code", "description")

    @property
    def statuses(self) -> dict[str, dict[str, str]]:
        return statuses_of(prevailing(zones_of(standing_zone_notices(exercise=False))))

    @property
    def map(self) -> dict[str, Any]:
        settings = map_settings()
        return settings | {"extent": extent_of(EvacuationZone.objects.all()) or settings["extent"]}


class ZoneOutlines(SignedInView):
    """The zones in view, in no more detail than the map can show."""

    def get(self, request: HttpRequest) -> HttpResponse:
        try:
            box = read_box(request)
        except Invalid as problem:
            return problem_response(problem)
        tolerance = abs(box[2] - box[0]) / PIXELS
        in_view = self.viewer.visible(EvacuationZone.objects.filter(overlapping(box)))
        zones = [
            {"id": each.id, "name": each.name, "geometry": simplified(each.geometry, tolerance)}
            # A zone inside another is drawn last, so that it can be clicked.
            for each in sorted(in_view, key=lambda z: (z.west - z.east) * (z.north - z.south))
        ]
        return JsonResponse({"zones": zones})
