"""The area of an alert: its shape, and the counties that it reaches."""

from collections.abc import Iterable, Sequence
from math import cos, radians
from typing import TYPE_CHECKING, Any

import orjson

from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import is_county, lineage, touched_by, with_descendants
from core.geometry import GeoJSON, as_shape
from core.problems import Invalid

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

KM_PER_DEGREE, KM_PER_MILE = 111.195, 1.609344
# Carriers may reject a wireless alert with more points than the first limit. MACS rejects any alert
# with more points than the second.
RECOMMENDED_MAX_POINTS, MAX_POINTS = 100, 1000


def circle_of(latitude: float, longitude: float, radius_km: float) -> "BaseGeometry":
    import shapely

    return add_margin(shapely.Point(longitude, latitude), radius_km)


def add_margin(shape: "BaseGeometry", km: float) -> "BaseGeometry":
    import shapely

    squeeze = (max(cos(radians(shape.centroid.y)), 0.01), 1)
    flat = shapely.transform(shape, lambda xy: xy * squeeze).buffer(km / KM_PER_DEGREE)
    wide = shapely.transform(flat, lambda xy: xy / squeeze)
    return wide.intersection(shapely.box(-180, -90, 180, 90))


def to_cap_geometry(shape: "BaseGeometry") -> GeoJSON:
    """CAP polygons cannot have holes, so they are filled. Four decimal places is about 10 m."""
    import shapely

    rings = shapely.get_exterior_ring(shapely.get_parts(shape))
    solid = shapely.set_precision(shapely.union_all(shapely.polygons(rings)), 0.0001)
    if solid.is_empty:
        raise Invalid("The shape encloses no area.", field="geometry")
    if shapely.get_num_coordinates(solid) > MAX_POINTS:
        raise Invalid(f"An alert's area can have at most {MAX_POINTS:,} points.", field="geometry")
    geometry: GeoJSON = orjson.loads(
        shapely.to_geojson(shapely.transform(solid, lambda xy: xy.round(4)))
    )
    return geometry


def simplified_outline(shape: "BaseGeometry") -> GeoJSON:
    """Return an outline that contains the whole shape and has few enough points for carriers."""
    import shapely

    outline, slack = shape, 0.0005
    while shapely.get_num_coordinates(outline) > RECOMMENDED_MAX_POINTS:
        outline = shape.buffer(slack * 1.5, quad_segs=2).simplify(slack)
        slack *= 1.5
    return to_cap_geometry(outline.intersection(shapely.box(-180, -90, 180, 90)))


def outline_of(places: Iterable[Jurisdiction]) -> "BaseGeometry":
    import shapely

    boundaries = {
        each.jurisdiction_id: each for each in Boundary.objects.filter(jurisdiction__in=places)
    }
    for each in places:
        if each.id not in boundaries:
            raise Invalid(f"{each} has no boundary. Draw the area.", field="jurisdictions")
    return shapely.union_all([as_shape(each.geometry) for each in boundaries.values()])


def counties_containing(places: Iterable[Jurisdiction]) -> list[dict[str, str]]:
    counties = {above for each in places for above in lineage(each) if is_county(above)}
    return [{"name": c.name, "same": f"0{c.code}"} for c in sorted(counties, key=lambda c: c.code)]


def counties_overlapping(geometry: GeoJSON) -> list[dict[str, str]]:
    return counties_containing(touched_by(geometry))


def constituent_counties(places: Sequence[Jurisdiction]) -> list[Jurisdiction]:
    """Return the counties that make up the places.

    The list is empty unless every place is a county or a state that has counties.
    """
    states = [each for each in places if each.kind == Jurisdiction.Kind.STATE]
    if not all(each in states or is_county(each) for each in places):
        return []
    within = Jurisdiction.objects.filter(id__in=with_descendants(each.id for each in places))
    return [each for each in within if is_county(each)]


def shapes_reached(alert: dict[str, Any]) -> list[GeoJSON]:
    if alert["geometry"]:
        return [alert["geometry"]]
    codes = [each["same"][1:] for each in alert["counties"]]
    return list(
        Boundary.objects.filter(jurisdiction__code__in=codes).values_list("geometry", flat=True)
    )


def square_miles(geometry: GeoJSON) -> float:
    shape = as_shape(geometry)
    return float(shape.area * cos(radians(shape.centroid.y)) * (KM_PER_DEGREE / KM_PER_MILE) ** 2)


def rings_of(geometry: GeoJSON) -> list[list[list[float]]]:
    polygons = geometry["coordinates"]
    return [each[0] for each in ([polygons] if geometry["type"] == "Polygon" else polygons)]
