"""Turns an ArcGIS point or polygon into GeoJSON, in longitude and latitude."""

import math
from collections.abc import Callable
from typing import Any

from core.tables.errors import CellError
from core.tables.table import GeoJSON

Position = list[float]
Projection = Callable[[float, float], Position]

WGS84 = 4326
NAD83 = 4269  # Within two meters of WGS 84.
WEB_MERCATOR = (3857, 102100)
EARTH_RADIUS = 6_378_137


def to_geojson(geometry: dict[str, Any], layer_reference: object) -> GeoJSON | None:
    project = _projection(geometry.get("spatialReference", layer_reference))
    try:
        if "rings" in geometry:
            return _polygons([[project(*point[:2]) for point in r] for r in geometry["rings"]])
        if geometry["x"] in (None, "NaN"):
            return None
        return {"type": "Point", "coordinates": project(geometry["x"], geometry["y"])}
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise CellError("The geometry is not a complete ArcGIS point or polygon.") from error


def _projection(reference: object) -> Projection:
    wkid = reference.get("wkid") if isinstance(reference, dict) else WGS84
    if wkid in (WGS84, NAD83):
        return lambda x, y: [float(x), float(y)]
    if wkid in WEB_MERCATOR:
        return lambda x, y: [
            math.degrees(x / EARTH_RADIUS),
            math.degrees(math.atan(math.sinh(y / EARTH_RADIUS))),
        ]
    raise CellError(
        "The geometry is in a projection that cannot be read. Export it with outSR=4326."
    )


def _polygons(rings: list[list[Position]]) -> GeoJSON | None:
    import shapely

    # ArcGIS lists all rings together: outlines run clockwise, and holes the other way.
    outlines: list[list[Position]] = []
    holes: list[list[Position]] = []
    for ring in rings:
        if len(ring) < 4:
            raise ValueError("a ring needs four positions")
        (holes if shapely.LinearRing(ring).is_ccw else outlines).append(ring)

    polygons = [(shapely.Polygon(outline), [outline]) for outline in outlines]
    polygons.sort(key=lambda polygon: polygon[0].area)
    strays = []
    for hole in holes:
        around = (parts for area, parts in polygons if shapely.intersects_xy(area, hole).all())
        if owner := next(around, None):
            owner.append(hole)
        else:
            strays.append([hole])
    coordinates = [parts for _, parts in polygons] + strays
    return {"type": "MultiPolygon", "coordinates": coordinates} if coordinates else None
