"""Areas in longitude and latitude, as GeoJSON."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import orjson
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.problems import Invalid

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

MAX_VERTICES = 250_000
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

    if isinstance(geojson, dict) and geojson.get("type") == "Feature":
        geojson = geojson.get("geometry")
    if not isinstance(geojson, dict) or geojson.get("type") not in ("Polygon", "MultiPolygon"):
        raise Invalid("This must be a GeoJSON Polygon or MultiPolygon.", field=field)
    try:
        shape = shapely.force_2d(shapely.geometry.shape(geojson))
    except Exception as error:  # Shapely raises many exception types for malformed coordinates.
        raise Invalid(
            "The coordinates are not rings of [longitude, latitude] pairs.", field=field
        ) from error
    vertices = shapely.get_coordinates(shape)
    if len(vertices) > MAX_VERTICES:
        raise Invalid(f"An area can have at most {MAX_VERTICES:,} vertices.", field=field)
    if not (abs(vertices) <= (180, 90)).all():
        raise Invalid(
            "The coordinates are not [longitude, latitude] in degrees (WGS 84).", field=field
        )
    repair = "" if shape.is_valid else shapely.is_valid_reason(shape).partition("[")[0].lower()
    if repair:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    if shape.is_empty:
        raise Invalid("The shape does not enclose any area.", field=field)
    return Area(orjson.loads(shapely.to_geojson(shape)), shape.bounds, repair)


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
