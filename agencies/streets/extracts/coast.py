"""Making the sea from coastlines, which OpenStreetMap draws with the water on their right."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from agencies.streets.features import Box

# In degrees: about a tenth of an inch, and about a yard.
HAIR, YARD = 2e-8, 1e-5


def seas(coastlines: Sequence[BaseGeometry], box: Box) -> list[BaseGeometry]:
    """Divide the box along the coastlines, and return the parts that are water."""
    frame = shapely.box(*box)
    merged = shapely.line_merge(shapely.multilinestrings(coastlines), directed=True)
    shores = list(shapely.get_parts(merged))
    edges = shapely.union_all([frame.boundary, *shores, *_closures(shores, frame)])
    parts = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
    parts = parts[shapely.intersects(frame, shapely.point_on_surface(parts))]
    # Each stretch of shore votes for the part on its right, and against the part on its left.
    points, owners = shapely.get_coordinates(shores, return_index=True)
    is_step = (owners[1:] == owners[:-1]) & (points[1:] != points[:-1]).any(axis=1)
    starts, steps = points[:-1][is_step], np.diff(points, axis=0)[is_step]
    lengths = np.hypot(*steps.T)
    to_right = steps[:, ::-1] * (1, -1) / lengths[:, None] * HAIR
    votes = np.zeros((2, len(parts)))
    for side, offset in enumerate([to_right, -to_right]):
        probes = shapely.STRtree(shapely.points(starts + steps / 2 + offset))
        part, probe = probes.query(parts, predicate="contains")
        np.add.at(votes[side], part, lengths[probe])
    # A part with much shore on both sides lies along a broken coastline. It is left as land.
    return list(parts[votes[0] > 4 * votes[1]])


def _closures(shores: Sequence[BaseGeometry], frame: BaseGeometry) -> Iterator[BaseGeometry]:
    """Join each loose end, where the extract was cut, to the next shore or else to the frame."""
    loose = [each for each in shores if not shapely.is_closed(each)]
    starts = [point for point in shapely.get_point(loose, 0) if frame.contains(point)]
    ends = [point for point in shapely.get_point(loose, -1) if frame.contains(point)]
    for point in ends:
        nearest = min(starts, key=point.distance, default=None)
        if nearest and point.distance(nearest) < point.distance(frame.boundary):
            starts.remove(nearest)
            yield shapely.shortest_line(point, nearest)
        else:
            yield _to_frame(point, frame)
    for point in starts:
        yield _to_frame(point, frame)


def _to_frame(point: BaseGeometry, frame: BaseGeometry) -> BaseGeometry:
    """The line runs a little past the frame, so that the two are sure to cross."""
    return shapely.shortest_line(point, frame.buffer(YARD, join_style="mitre").boundary)
