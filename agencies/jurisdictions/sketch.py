"""A small square map of areas and points over the boundaries near them, from 0 to 1 each way."""

from collections.abc import Iterator, Sequence
from math import cos, floor, log10, radians
from typing import Any

from agencies.jurisdictions.models import Boundary
from core.geometry import GeoJSON, as_shape, overlapping

MILES_PER_DEGREE, LEAST_DEGREES = 69.05, 0.05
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
    squeeze = max(cos(radians((south + north) / 2)), 0.05)
    height = max(north - south, (east - west) * squeeze, LEAST_DEGREES) * 1.6
    width = height / squeeze
    left, top = (west + east - width) / 2, (south + north + height) / 2
    # A little wider than what is shown, so that the cut edges are out of sight.
    frame = (left - width / 20, top - height * 1.05, left + width * 1.05, top + height / 20)

    def place(east: float, north: float) -> list[float]:
        return [round((east - left) / width, 4), round((top - north) / height, 4)]

    def rings(geometry: GeoJSON) -> Iterator[list[list[float]]]:
        shape = shapely.clip_by_rect(as_shape(geometry), *frame).simplify(height / 1000)
        for ring in shapely.get_rings(shapely.get_parts(shape)):
            yield [place(*point) for point in ring.coords]

    def middle(geometry: GeoJSON) -> list[float] | None:
        """Where to write the name of a place, if enough of it is in sight."""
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
            if (point := middle(each.geometry))
        ],
        "marks": [{"name": name, "point": place(*point)} for name, *point in marks],
        "scale": f"{miles:g} mile{'' if miles == 1 else 's'}",
        "bar": miles / MILES_PER_DEGREE / height,
    }
