"""An incident whose point is far from its jurisdictions, as when a minus sign is left out."""

from dataclasses import dataclass

from agencies.inventory.travel import KM_PER_MILE
from agencies.jurisdictions.models import Boundary, Jurisdiction
from core.geometry import distance_km
from incidents.base.incident.locating import stored_jurisdictions
from incidents.base.incident.models import Incident

# An agency may well lead an incident a little beyond its own boundary.
FAR_MILES = 100


@dataclass(frozen=True)
class Misplaced:
    miles: int
    jurisdiction: Jurisdiction
    # The latitude and longitude that were probably meant.
    correction: dict[str, float] | None


def find_misplaced(incident: Incident) -> Misplaced | None:
    latitude, longitude = incident.latitude, incident.longitude
    if latitude is None or longitude is None:
        return None
    places = [each.id for each in stored_jurisdictions(incident)]
    boundaries = list(
        Boundary.objects.filter(jurisdiction__in=places or [incident.default_jurisdiction_id])
        .defer("geometry")
        .select_related("jurisdiction")
    )
    if not boundaries:
        return None
    nearest = min(boundaries, key=lambda each: _miles_outside(each, latitude, longitude))
    miles = _miles_outside(nearest, latitude, longitude)
    if miles < FAR_MILES:
        return None
    slips = [(latitude, -longitude), (-latitude, longitude), (longitude, latitude)]
    inside = (
        {"latitude": y, "longitude": x}
        for y, x in slips
        if any(_miles_outside(each, y, x) == 0 for each in boundaries)
    )
    return Misplaced(miles, nearest.jurisdiction, next(inside, None))


def _miles_outside(boundary: Boundary, latitude: float, longitude: float) -> int:
    edge_latitude = min(max(latitude, boundary.south), boundary.north)
    edge_longitude = min(max(longitude, boundary.west), boundary.east)
    km = distance_km(latitude, longitude, edge_latitude, edge_longitude)
    return round(float(km) / KM_PER_MILE)
