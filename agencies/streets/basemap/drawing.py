"""Putting the layers of the street map together."""

from collections.abc import Sequence

from agencies.streets.basemap import svg
from agencies.streets.basemap.frame import Frame
from agencies.streets.basemap.labels import Labels
from agencies.streets.basemap.layers import draw_ground, draw_roads
from agencies.streets.basemap.sources import Drawn, gather
from agencies.streets.basemap.style import PALETTES
from agencies.streets.maps import Theme
from agencies.streets.models import StreetArea

# In pixels. A line may stray this far from its true course.
TOLERANCE = 0.3
ARROW_ZOOM = 16


def draw_streets(labels: Labels, layers: dict[str, Drawn], tolerance: float) -> str:
    """Return the paths, and add the names of the roads and rivers to the labels."""
    frame, colors, roads = labels.frame, labels.colors, layers["roads"]
    labels.add_route_numbers(roads)
    labels.add_line_names(roads, layers["shapes"])
    if frame.zoom >= ARROW_ZOOM:
        labels.add_arrows(roads)
    labels.add_places(layers["addresses"], across_edges=False)
    ground = draw_ground(frame, layers["shapes"], colors, tolerance)
    return ground + draw_roads(frame, roads, colors, tolerance)


def draw_tile(areas: Sequence[StreetArea], theme: Theme, z: int, x: int, y: int) -> str:
    frame, colors = Frame.of_tile(z, x, y), PALETTES[theme]
    layers, labels = gather(frame, areas, frame.zoom), Labels(frame, colors)
    labels.add_places(layers["places"], across_edges=True)
    paths = draw_streets(labels, layers, TOLERANCE)
    return svg.document(frame, colors["land"], paths, labels.as_svg())
