"""Areas and lines in longitude and latitude, as GeoJSON."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import orjson
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.problems import Invalid

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

MAX_VERTICES = 250_000
AREA_TYPES = ("Polygon", "MultiPolygon")
LINE_TYPES = ("LineString", "MultiLineString")
EARTH_RADIUS_KM = 6371.0
LATITUDE = [MinValueValidator(-90), MaxValueValidator(90)]
LONGITUDE = [MinValueValidator(-180), MaxValueValidator(180)]

GeoJSON = dict[str, Any]
# West, south, east, north.
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Area:
    """A valid polygon or multipolygon."""

    geometry: GeoJSON
    box: Box
    # What was wrong with the submitted shape, if it had to be repaired.
    repair: str


def read_area(geojson: Any, *, field: str) -> Area:
    """Validate a GeoJSON area, repairing defects such as self-intersection.

    Real fire perimeters often have such defects.
    """
    import shapely

    shape = _read_shape(geojson, AREA_TYPES, field)
    repair = "" if shape.is_valid else shapely.is_valid_reason(shape).partition("[")[0].lower()
    if repair:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    if shape.is_empty:
        raise Invalid("The shape does not enclose any area.", field=field)
    return Area(orjson.loads(shapely.to_geojson(shape)), shape.bounds, repair)


def read_line(geojson: Any, *, field: str) -> GeoJSON:
    import shapely

    shape = _read_shape(geojson, LINE_TYPES, field)
    if not shape.length:
        raise Invalid("A line needs at least two different points.", field=field)
    line: GeoJSON = orjson.loads(shapely.to_geojson(shape))
    return line


def read_line_or_area(geojson: Any, *, field: str, max_vertices: int) -> GeoJSON:
    if _read_shape(geojson, AREA_TYPES + LINE_TYPES, field, max_vertices).geom_type in LINE_TYPES:
        return read_line(geojson, field=field)
    return read_area(geojson, field=field).geometry


def _read_shape(
    geojson: Any, types: tuple[str, ...], field: str, max_vertices: int = MAX_VERTICES
) -> "BaseGeometry":
    import shapely

    if isinstance(geojson, dict) and geojson.get("type") == "Feature":
        geojson = geojson.get("geometry")
    if not isinstance(geojson, dict) or geojson.get("type") not in types:
        allowed = f"{', '.join(types[:-1])} or {types[-1]}"
        raise Invalid(f"This must be a GeoJSON {allowed}.", field=field)
    noun, parts = ("An area", "rings") if geojson["type"] in AREA_TYPES else ("A line", "lists")
    try:
        shape = shapely.force_2d(shapely.geometry.shape(geojson))
    except Exception as error:  # Shapely raises many exception types for malformed coordinates.
        raise Invalid(
            f"The coordinates are not {parts} of [longitude, latitude] pairs.", field=field
        ) from error
    vertices = shapely.get_coordinates(shape)
    if len(vertices) > max_vertices:
        raise Invalid(f"{noun} can have at most {max_vertices:,} vertices.", field=field)
    if not (abs(vertices) <= (180, 90)).all():
        raise Invalid(
            "The coordinates are not [longitude, latitude] in degrees (WGS 84).", field=field
        )
    return shape


def check_point(latitude: float | None, longitude: float | None) -> None:
    if (latitude is None) != (longitude is None):
        missing = "latitude" if latitude is None else "longitude"
        raise Invalid("Give both latitude and longitude, or neither.", field=missing)


def distance_km(latitude: Any, longitude: Any, to_latitude: Any, to_longitude: Any) -> Any:
    """Return the great-circle distance between two points, or between arrays of points."""
    import numpy as np

    north, to_north = np.radians(latitude), np.radians(to_latitude)
    across = (
        np.cos(north) * np.cos(to_north) * np.sin(np.radians(to_longitude - longitude) / 2) ** 2
    )
    haversine = np.minimum(np.sin((to_north - north) / 2) ** 2 + across, 1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))


def as_shape(geometry: GeoJSON) -> "BaseGeometry":
    import shapely

    return shapely.geometry.shape(geometry)


def is_same_area(one: GeoJSON, other: GeoJSON) -> bool:
    """Compare two areas, ignoring the direction of their rings."""
    return one == other or as_shape(one).normalize() == as_shape(other).normalize()


def simplified(geometry: GeoJSON, tolerance: float) -> GeoJSON:
    """Remove detail that a map cannot show. `tolerance` is in degrees."""
    import shapely

    shape = shapely.transform(as_shape(geometry).simplify(tolerance), lambda xy: xy.round(5))
    result: GeoJSON = orjson.loads(shapely.to_geojson(shape))
    return result


class AreaColumns(models.Model):
    """An area, with its bounding box in columns so that plain SQL can find possible matches."""

    geometry = models.JSONField(help_text="A GeoJSON Polygon or MultiPolygon.")
    repair = models.CharField(
        max_length=100, blank=True, help_text="The defect that was repaired in the submitted shape."
    )
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()

    class Meta:
        abstract = True

    @property
    def box(self) -> Box:
        return self.west, self.south, self.east, self.north

    def set_area(self, area: Area) -> None:
        self.geometry, self.repair = area.geometry, area.repair
        self.west, self.south, self.east, self.north = area.box


def overlapping(box: Box) -> models.Q:
    west, south, east, north = box
    return models.Q(west__lte=east, east__gte=west, south__lte=north, north__gte=south)
