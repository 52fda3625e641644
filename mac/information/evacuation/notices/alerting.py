"""The CAP alert of a zone notice."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from agencies.jurisdictions.models import Jurisdiction
from core.geometry import GeoJSON, as_shape
from mac.information.alerts import areas
from mac.information.alerts.terms import IMMINENT_THREAT
from mac.information.evacuation.models import RESPONSES, ZoneStatus
from mac.information.evacuation.notices.wording import area_names
from mac.information.evacuation.queries import NoticeZone

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

SETTINGS = ["event", "urgency", "severity", "certainty", "wireless_handling"]
# A warning is not sent as EVI, which phones and broadcasters announce as "leave now".
ALERTS: dict[str, list[str]] = {
    ZoneStatus.ORDER: ["EVI", "Immediate", "Extreme", "Observed", IMMINENT_THREAT],
    ZoneStatus.WARNING: ["CEM", "Expected", "Severe", "Likely", IMMINENT_THREAT],
    ZoneStatus.SHELTER_IN_PLACE: ["SPW", "Immediate", "Extreme", "Observed", IMMINENT_THREAT],
    ZoneStatus.LIFTED: ["LAE", "Past", "Minor", "Observed", "Public Safety"],
}
# A wireless alert can last a day, and have ten polygons.
HOURS, MAX_POLYGONS = 24, 10
MAX_DESCRIPTION_LENGTH = 1000
# In degrees. It is more than rounding to CAP's four decimal places can take away.
MARGIN = 0.0002
# An outline of 100 points cannot follow anything finer than this fraction of its width.
DETAIL = 300
# An all-clear that would reach more than this share of a zone that is still in force is not sent.
MAX_SPILL = 0.25


def alert_for(zones: Sequence[NoticeZone], in_force: Sequence[NoticeZone]) -> dict[str, Any] | None:
    """Return the alert for a notice's zones. `in_force` are the zones that other notices keep."""
    if (settings := ALERTS.get(zones[0].status)) is None:
        return None
    alert = dict(zip(SETTINGS, settings, strict=True)) | area_of(zones)
    alert |= {"response": RESPONSES[zones[0].status], "hours": HOURS}
    if not alert["counties"]:
        alert["wireless_handling"] = ""
    if zones[0].status == ZoneStatus.LIFTED:
        outline = as_shape(alert["geometry"])
        if any(each.entry["is_held"] for each in zones) or any(
            outline.intersection(each.shape).area > each.shape.area * MAX_SPILL for each in in_force
        ):
            return None
    return alert


def area_of(zones: Sequence[NoticeZone]) -> dict[str, Any]:
    terms = zones[0].terms
    places = Jurisdiction.objects.filter(id__in=terms["jurisdictions"])
    names = area_names(terms, "en")
    return {
        "geometry": outline_around([each.shape for each in zones]),
        "circle": None,
        "counties": areas.counties_containing(places),
        "jurisdictions": terms["jurisdictions"],
        "area_description": next(each for each in names if len(each) <= MAX_DESCRIPTION_LENGTH),
    }


def outline_around(shapes: Sequence["BaseGeometry"]) -> GeoJSON:
    """Return an outline within the limits of a wireless alert that leaves out no part of a zone."""
    import shapely

    # Widening a detailed outline takes seconds, so the detail goes first. The margin restores it.
    west, south, east, north = shapely.total_bounds(shapes)
    is_detailed = shapely.get_num_coordinates(shapes).sum() > areas.MAX_POINTS
    tolerance = max(east - west, north - south) / DETAIL if is_detailed else 0
    whole = shapely.union_all([each.simplify(tolerance) for each in shapes])
    margin = MARGIN + tolerance * 1.5
    while True:
        grown = shapely.get_parts(whole.buffer(margin, join_style="mitre", mitre_limit=2))
        solid = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(grown)))
        outline = areas.simplified_outline(solid)
        rings = areas.rings_of(outline)
        if len(rings) <= MAX_POLYGONS and sum(map(len, rings)) <= areas.RECOMMENDED_MAX_POINTS:
            return outline
        margin *= 2
