"""The shelters that a notice sends people to. The EOC's boards supply them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING

from agencies.jurisdictions.models import Jurisdiction
from core.geometry import distance_km
from incidents.base.incident.locating import stored_jurisdictions
from mac.information.authority.places import with_ancestors
from mac.information.evacuation.models import LEAVING
from mac.information.evacuation.queries import NoticeZone
from mac.information.releases.models import Release

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

MAX_SHELTERS = 5


@dataclass(frozen=True)
class Shelter:
    name: str
    address: str
    latitude: float | None
    longitude: float | None

    def __str__(self) -> str:
        return f"{self.name} ({self.address})" if self.address else self.name


Source = Callable[[set[Jurisdiction]], Iterable[Shelter]]
_sources: list[Source] = []


def supplies_shelters(source: Source) -> Source:
    """Register a function that lists the open shelters for these places that the public may see."""
    _sources.append(source)
    return source


def open_shelters(notice: Release) -> list[Shelter]:
    zoned = Jurisdiction.objects.filter(id__in=notice.evacuation_terms["jurisdictions"])
    places = with_ancestors([*zoned, *stored_jurisdictions(notice.incident)])
    return [each for source in _sources for each in source(places)]


def shelters_for(zones: Sequence[NoticeZone], standing: Sequence[NoticeZone]) -> list[Shelter]:
    """Return the nearest open shelters, leaving out any that people have been told to leave."""
    import shapely

    if zones[0].status not in LEAVING:
        return []
    unsafe = [each.shape for each in [*zones, *standing] if each.is_in_force]
    center = shapely.GeometryCollection([each.shape for each in zones]).centroid

    def distance(shelter: Shelter) -> float:
        if shelter.latitude is None:
            return inf
        return float(distance_km(center.y, center.x, shelter.latitude, shelter.longitude))

    safe = [each for each in open_shelters(zones[0].notice) if not _is_within(each, unsafe)]
    return sorted(safe, key=distance)[:MAX_SHELTERS]


def shelters_no_longer_open(notice: Release) -> list[str]:
    """Return the shelters that the notice's text still names, and that take nobody now."""
    named = [each for each in notice.evacuation_terms["shelters"] if each in notice.body]
    still_open = {each.name for each in open_shelters(notice)} if named else set()
    return [each for each in named if each not in still_open]


def _is_within(shelter: Shelter, shapes: Sequence["BaseGeometry"]) -> bool:
    import shapely

    east, north = shelter.longitude, shelter.latitude
    if east is None or north is None:
        return False
    return any(each.intersects(shapely.Point(east, north)) for each in shapes)
