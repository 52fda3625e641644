"""Each zone's status. It is read from the published notices, and is stored nowhere else."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from core.geometry import GeoJSON
from core.prepared import fetch
from incidents.base.incident.models import Incident
from mac.information.evacuation.models import IN_FORCE, URGENCY, ZoneStatus
from mac.information.evacuation.shapes import as_geometry, shapes_named
from mac.information.releases.models import Release
from mac.information.releases.published import as_published

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

# After this long, a lifted zone is normal again.
LIFTED_SHOWN_FOR = timedelta(days=3)


@dataclass(frozen=True)
class NoticeZone:
    """A zone as one notice has it, whatever has been done to the zone since."""

    id: UUID
    name: str
    population: int | None
    shape: "BaseGeometry"
    notice: Release
    # The zone's entry in the notice's `evacuation`.
    entry: dict[str, Any]

    @property
    def terms(self) -> dict[str, Any]:
        return self.notice.evacuation_terms

    @property
    def status(self) -> ZoneStatus:
        return ZoneStatus(self.terms["status"])

    @property
    def is_in_force(self) -> bool:
        return self.status in IN_FORCE

    @property
    def set_at(self) -> datetime:
        return datetime.fromisoformat(self.terms["set_at"])

    @property
    def precedence(self) -> tuple[int, datetime]:
        return URGENCY[self.status], self.set_at

    @property
    def geometry(self) -> GeoJSON:
        return as_geometry(self.shape)


@dataclass(frozen=True)
class Headcount:
    """The zones that have one status, and how many people live in them."""

    status: ZoneStatus
    zones: int
    people: int
    # How many of the zones have no population on record.
    uncounted: int


def published_zones(*, exercise: bool) -> list[NoticeZone]:
    """Return what the public is told: each zone that is not normal, most urgent first.

    The notices are read from the journal. Never show the public a notice's incident.
    """
    notices = as_published(standing_zone_notices(exercise=exercise))
    return prevailing(zones_of(each for each in notices if each.status == Release.Status.PUBLISHED))


def zones_at(zones: Iterable[NoticeZone], latitude: float, longitude: float) -> list[NoticeZone]:
    """Return those that contain a point. Of `published_zones`, the first is the one to obey."""
    import shapely

    point = shapely.Point(longitude, latitude)
    return [each for each in zones if each.shape.intersects(point)]


def incident_zones(incident: Incident) -> list[NoticeZone]:
    """Return the zones to which this incident has given a status, most urgent first."""
    notices = standing_zone_notices(exercise=incident.is_exercise).filter(incident=incident)
    return prevailing(zones_of(notices))


def headcounts(zones: Iterable[NoticeZone]) -> list[Headcount]:
    """Count the people under each status in force, leaving out a status that no zone has."""
    once = {each.id: each for each in sorted(zones, key=lambda each: each.precedence)}.values()
    return [
        Headcount(status, len(counts), sum(filter(None, counts)), counts.count(None))
        for status in IN_FORCE
        if (counts := [each.population for each in once if each.status == status])
    ]


def standing_zone_notices(*, exercise: bool) -> QuerySet[Release]:
    """Return the zone notices in force, and those that lifted one in the last few days."""
    is_recent = Q(published_at__gt=timezone.now() - LIFTED_SHOWN_FOR)
    return Release.objects.filter(
        Q(evacuation__status__in=[each.value for each in IN_FORCE]) | is_recent,
        evacuation__isnull=False,
        status=Release.Status.PUBLISHED,
        is_exercise=exercise,
    ).order_by("published_at")


def notices_in_force(incident: Incident) -> list[Release]:
    published = fetch(
        lambda i: Release.objects.filter(
            incident=i, status=Release.Status.PUBLISHED, evacuation__isnull=False
        ).order_by("published_at"),
        incident,
    )
    return [each for each in published if not each.is_all_clear]


def zones_of(notices: Iterable[Release]) -> list[NoticeZone]:
    entries = [(n, entry) for n in notices if n.evacuation for entry in n.evacuation["zones"]]
    shapes = shapes_named({entry["shape"] for _, entry in entries})
    return [
        NoticeZone(UUID(entry["id"]), entry["name"], entry["population"], shape, notice, entry)
        for notice, entry in entries
        if (shape := shapes.get(entry["shape"])) is not None
    ]


def prevailing(zones: Iterable[NoticeZone]) -> list[NoticeZone]:
    """Keep each zone's most urgent status, or of two that are equally urgent, the later one.

    A zone that was redrawn between two notices keeps both outlines, so that nobody is left out.
    """
    found: dict[tuple[UUID, str], NoticeZone] = {}
    for zone in sorted(zones, key=lambda each: each.precedence, reverse=True):
        if zone.status != ZoneStatus.NORMAL:
            found.setdefault((zone.id, zone.entry["shape"]), zone)
    return list(found.values())
