"""Everything that has a place and is approved for the public. Pages, maps and lookups share it."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Self
from uuid import UUID

from console.mac.information.public.caching import for_this_edition
from core.geometry import as_shape
from incidents.operations.closures.queries import PublicClosure, public_closures
from mac.eoc.boards.queries import PublicSite, public_sites
from mac.information.alerts.areas import shapes_reached
from mac.information.evacuation.models import ZoneStatus
from mac.information.evacuation.queries import NoticeZone, published_zones, zones_of
from mac.information.releases.models import LIFE_SAFETY, Release, Text
from mac.information.releases.public import public_texts
from mac.information.releases.queries import made_public
from mac.information.site.queries import in_effect

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

ALERT = "alert"
# What a notice tells people, from the most urgent to the least, with its color on the map.
COLORS: dict[str, str] = {
    ZoneStatus.ORDER.value: "#b3121d",
    Release.Kind.EVACUATION_NOTICE.value: "#b3121d",
    ZoneStatus.SHELTER_IN_PLACE.value: "#6a2ca8",
    ZoneStatus.WARNING.value: "#c98200",
    Release.Kind.SHELTER_NOTICE.value: "#6a2ca8",
    ALERT: "#b84a00",
    ZoneStatus.LIFTED.value: "#1b6e3a",
}
LEVELS = list(COLORS)
LEVEL_OF_RESPONSE = {
    (Release.Kind.EVACUATION_NOTICE.value, "Prepare"): ZoneStatus.WARNING.value,
    (Release.Kind.SHELTER_NOTICE.value, "Shelter"): ZoneStatus.SHELTER_IN_PLACE.value,
}


def level_of(notice: Release) -> str:
    if notice.is_all_clear or notice.lifts:
        return ZoneStatus.LIFTED.value
    if notice.evacuation:
        return str(notice.evacuation["status"])
    response = notice.alert["response"] if notice.alert else ""
    plain = notice.kind if notice.kind in LIFE_SAFETY else ALERT
    return LEVEL_OF_RESPONSE.get((notice.kind, response), plain)


@dataclass(frozen=True)
class Area:
    """A zone, or the area of a notice that has no zones. It holds nothing of the incident."""

    id: UUID
    is_zone: bool
    name: str
    level: str
    # None if the notice gives its area only in words.
    shape: "BaseGeometry | None"
    since: datetime
    issuer: str
    path: str
    texts: list[Text]

    @classmethod
    def of_zone(cls, zone: NoticeZone) -> Self:
        return cls._of(zone.notice, zone.id, zone.name, zone.shape)

    @classmethod
    def of_notice(cls, notice: Release) -> Self:
        import shapely

        alert = notice.alert
        outlines = [as_shape(each) for each in shapes_reached(alert)] if alert else []
        # If one county of several has no boundary, nobody can be told that they are outside.
        is_whole = (
            alert and outlines and (alert["geometry"] or len(outlines) >= len(alert["counties"]))
        )
        shape = shapely.union_all(outlines) if is_whole else None
        return cls._of(notice, notice.id, alert["area_description"] if alert else "", shape)

    @classmethod
    def _of(cls, notice: Release, id: UUID, name: str, shape: "BaseGeometry | None") -> Self:
        assert notice.published_at
        return cls(
            id=id,
            is_zone=id != notice.id,
            name=name,
            level=level_of(notice),
            shape=shape,
            since=notice.published_at,
            issuer=notice.issuer,
            path=notice.public_path,
            texts=public_texts(notice),
        )

    @property
    def is_in_force(self) -> bool:
        return self.level != ZoneStatus.LIFTED

    @property
    def says_to_leave(self) -> bool:
        return self.level in {ZoneStatus.ORDER, Release.Kind.EVACUATION_NOTICE}


@dataclass(frozen=True)
class Situation:
    # The most urgent come first.
    areas: list[Area]
    # The shelters and points of distribution that are open.
    sites: list[PublicSite]
    closures: list[PublicClosure]

    @property
    def mapped(self) -> list[Area]:
        return [each for each in self.areas if each.shape is not None]

    @property
    def unmapped(self) -> list[Area]:
        return [each for each in self.areas if each.shape is None]

    def at(self, latitude: float, longitude: float) -> list[Area]:
        from shapely import intersects_xy

        return [each for each in self.mapped if intersects_xy(each.shape, longitude, latitude)]


def areas_of(notice: Release) -> list[Area]:
    return [Area.of_zone(each) for each in zones_of([notice])] or [Area.of_notice(notice)]


@for_this_edition
def current_situation(exercise: bool) -> Situation:
    areas = [Area.of_zone(each) for each in published_zones(exercise=exercise)]
    notices = in_effect(made_public(exercise=exercise), exercise=exercise)
    areas += [Area.of_notice(each) for each in notices if not zones_of([each])]
    areas.sort(key=lambda each: (LEVELS.index(each.level), len(each.name), each.name))
    # An exercise has no shelters of its own, and its notices name these.
    open_sites = [each for each in public_sites() if not each.status.is_settled]
    open_sites.sort(key=lambda each: (each.kind != "shelters", each.status.value != "open"))
    return Situation(areas, open_sites, public_closures(exercise=exercise))
