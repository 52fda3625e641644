"""Builds a small square map of areas, points and nearby boundaries. Coordinates run from 0 to 1."""

from collections.abc import Iterator, Sequence
from math import cos, floor, log10, radians
from typing import Any

from agencies.jurisdictions.models import Boundary
from core.geometry import GeoJSON, as_shape, overlapping

MILES_PER_DEGREE, MIN_DEGREES = 69.05, 0.05
# A name, a longitude and a latitude.
Mark = tuple[str, float, float]


def sketch(areas: Sequence[GeoJSON], marks: Sequence[Mark] = ()) -> dict[str, Any] | None:
    import shapely

    points = [(east, north) for _, east, north in marks]
    for box in (as_shape(each).bounds for each in areas):
        points += [box[:2], box[2:]]
    if not points:
        return None
    west, south, east, north = shapely.MultiPoint(points).bounds
    longitude_scale = max(cos(radians((south + north) / 2)), 0.05)
    height = max(north - south, (east - west) * longitude_scale, MIN_DEGREES) * 1.6
    width = height / longitude_scale
    left, top = (west + east - width) / 2, (south + north + height) / 2
    # Clip slightly outside the visible area, so that the cut edges do not show.
    frame = (left - width / 20, top - height * 1.05, left + width * 1.05, top + height / 20)

    def place(east: float, north: float) -> list[float]:
        return [round((east - left) / width, 4), round((top - north) / height, 4)]

    def rings(geometry: GeoJSON) -> Iterator[list[list[float]]]:
        shape = shapely.clip_by_rect(as_shape(geometry), *frame).simplify(height / 1000)
        for ring in shapely.get_rings(shapely.get_parts(shape)):
            yield [place(*point) for point in ring.coords]

    def label_point(geometry: GeoJSON) -> list[float] | None:
        """Return the point for a place's label, or None if too little of the place is visible."""
        seen = shapely.clip_by_rect(as_shape(geometry), left, top - height, left + width, top)
        rest: Any = seen.buffer(0).difference(shaded)
        if rest.area < width * height / 12:
            return None
        return place(*shapely.maximum_inscribed_circle(rest).coords[0])

    shaded = shapely.union_all([as_shape(each) for each in areas])
    miles = 10.0 ** floor(log10(height * MILES_PER_DEGREE / 2))
    near = Boundary.objects.filter(overlapping(frame)).select_related("jurisdiction")[:50]
    return {
        "boundaries": [ring for each in near for ring in rings(each.geometry)],
        "areas": [ring for each in areas for ring in rings(each)],
        "places": [
            {"name": each.jurisdiction.name, "point": point}
            for each in near
            if (point := label_point(each.geometry))
        ],
        "marks": [{"name": name, "point": place(*point)} for name, *point in marks],
        "scale": f"{miles:g} mile{'' if miles == 1 else 's'}",
        "bar": miles / MILES_PER_DEGREE / height,
    }
