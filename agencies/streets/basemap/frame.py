"""The part of the world that a map shows, in Web Mercator."""

from dataclasses import dataclass
from math import atan, cos, degrees, log2, pi, radians, sinh
from typing import Any, Self

import numpy as np
import shapely

from core.geometry import Box

# A shape or an array of shapes. Shapely works on a whole array in one call.
Shapes = Any

# As in other web maps, the world is this many pixels wide at zoom level 0.
WORLD_PIXELS = 256
TILE_PIXELS = 512
EQUATOR_MILES = 24_901.5
MAX_LATITUDE = 85.05


def to_world(shapes: Shapes) -> Shapes:
    """Project degrees onto a square that runs from 0 to 1, with north at the top."""

    def project(points: Any) -> Any:
        north = np.arcsinh(np.tan(np.radians(points[:, 1].clip(-MAX_LATITUDE, MAX_LATITUDE))))
        return np.column_stack([points[:, 0] / 360 + 0.5, 0.5 - north / (2 * pi)])

    return shapely.transform(shapes, project)


def _latitude(y: float) -> float:
    return degrees(atan(sinh(pi * (1 - 2 * y))))


@dataclass(frozen=True)
class Frame:
    # The top left corner, in the world's square.
    left: float
    top: float
    zoom: float
    width: int
    height: int

    @classmethod
    def of_tile(cls, z: int, x: int, y: int) -> Self:
        return cls(x / 2**z, y / 2**z, z + 1, TILE_PIXELS, TILE_PIXELS)

    @classmethod
    def around(cls, box: Box, size: tuple[int, int], *, share: float, max_zoom: float) -> Self:
        """Center the box, and zoom until it fills this share of the width or the height."""
        left, top, right, bottom = to_world(shapely.multipoints([box[:2], box[2:]])).bounds
        world_per_pixel = max((right - left) / size[0], (bottom - top) / size[1], 1e-12) / share
        zoom = min(-log2(world_per_pixel * WORLD_PIXELS), max_zoom)
        width, height = (side / WORLD_PIXELS / 2**zoom for side in size)
        return cls((left + right - width) / 2, (top + bottom - height) / 2, zoom, *size)

    @property
    def scale(self) -> float:
        return float(WORLD_PIXELS * 2**self.zoom)

    @property
    def miles_per_pixel(self) -> float:
        middle = _latitude(self.top + self.height / 2 / self.scale)
        return EQUATOR_MILES * cos(radians(middle)) / self.scale

    def pixel_box(self, margin: float = 0) -> Box:
        return -margin, -margin, self.width + margin, self.height + margin

    def world_box(self, margin: float = 0) -> Box:
        left, top, right, bottom = (side / self.scale for side in self.pixel_box(margin))
        return self.left + left, self.top + top, self.left + right, self.top + bottom

    def degree_box(self, margin: float = 0) -> Box:
        left, top, right, bottom = self.world_box(margin)
        return left * 360 - 180, _latitude(bottom), right * 360 - 180, _latitude(top)

    def to_pixels(self, shapes: Shapes) -> Shapes:
        """Move shapes from the world's square onto this map."""
        return shapely.transform(shapes, lambda xy: (xy - (self.left, self.top)) * self.scale)
