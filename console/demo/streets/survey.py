"""Turning lines and shapes into an OpenStreetMap file, with junctions and bridges."""

from itertools import count
from math import cos, radians
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import shapely
from osmium.osm import mutable
from scipy.interpolate import make_interp_spline
from shapely.ops import substring

# A longitude and a latitude.
Point = tuple[float, float]
Tags = dict[str, str]

# The size of a meter in degrees, east and north, at the demo's latitude.
METER = np.array([1 / cos(radians(40.25)), 1]) / 111_200
BRIDGE_METERS = 45


def curve(*points: Point, winding: float = 1) -> Any:
    """Return a gently winding line through the points."""
    along = np.cumsum([0, *np.hypot(*np.diff(points, axis=0).T)])
    steps = np.union1d(np.arange(0, along[-1] - 0.0005, 0.0015), along)
    course = make_interp_spline(along, points, k=min(len(points) - 1, 2))(steps)
    # The bends die away near each of the points, so that the line still passes through it.
    freedom = np.minimum(abs(steps[:, None] - along).min(axis=1), 0.02)[:, None] * winding / 12
    phases = steps[:, None] * (65, 90) + points[0]
    return shapely.LineString(course + freedom * (np.sin(phases) + np.sin(phases * 2.3) / 3))


class Survey:
    def __init__(self) -> None:
        self.roads: list[tuple[Any, Tags]] = []
        self.rivers: list[tuple[Any, Tags]] = []
        self.others: list[tuple[Any, Tags]] = []

    def add_road(self, line: Any, highway: str, name: str, **tags: str) -> None:
        self.roads.append((line, {"highway": highway, "name": name, **tags}))

    def add_river(self, line: Any, name: str, *, meters: float) -> None:
        self.rivers.append((line, {"waterway": "river", "name": name}))
        self.add(line.buffer(meters / 2 * METER[1], 2), natural="water")

    def add(self, shape: Any, **tags: str) -> None:
        self.others.append((shape, tags))

    def is_dry(self, shape: Any) -> bool:
        return not any(shapely.dwithin(river, shape, 40 * METER[1]) for river, _ in self.rivers)

    def write(self, path: Path) -> None:
        ids, untagged = count(1), dict[Point, int]()
        nodes = []
        ways: list[mutable.Way] = []
        for shape, tags in [*self._joined_roads(), *self.rivers, *self.others]:
            points = list(map(tuple, shapely.get_coordinates(shape).round(6).tolist()))
            if len(points) == 1:
                nodes.append(mutable.Node(id=next(ids), location=points[0], tags=tags))
                continue
            for point in points:
                if point not in untagged:
                    untagged[point] = next(ids)
                    nodes.append(mutable.Node(id=untagged[point], location=point))
            refs = [untagged[each] for each in points]
            ways.append(mutable.Way(id=len(ways) + 1, nodes=refs, tags=tags))
        with osmium.SimpleWriter(str(path)) as writer:
            for node in nodes:
                writer.add_node(node)
            for way in ways:
                writer.add_way(way)

    def _joined_roads(self) -> list[tuple[Any, Tags]]:
        """Give roads a shared point wherever they cross."""
        roads = [piece for road in self.roads for piece in self._with_bridges(*road)]
        lines = np.array([line for line, _ in roads])
        tree, joined = shapely.STRtree(lines), []
        for line, tags in roads:
            crossed = [each for each in lines[tree.query(line, "intersects")] if each is not line]
            points = shapely.get_coordinates([line, *shapely.intersection(line, crossed)])
            points = np.unique(points.round(6), axis=0)
            order = shapely.line_locate_point(line, shapely.points(points)).argsort()
            joined.append((shapely.LineString(points[order]), tags))
        return joined

    def _with_bridges(self, line: Any, tags: Tags) -> list[tuple[Any, Tags]]:
        crossings = shapely.intersection(line, [river for river, _ in self.rivers])
        points = shapely.points(shapely.get_coordinates(crossings))
        pieces, start, half = [], 0.0, BRIDGE_METERS * METER[1]
        for middle in sorted(shapely.line_locate_point(line, points)):
            bridge = substring(line, max(middle - half, start), middle + half)
            pieces.append((substring(line, start, max(middle - half, start)), tags))
            pieces.append((bridge, tags | {"bridge": "yes"}))
            start = middle + half
        pieces.append((substring(line, start, line.length) if pieces else line, tags))
        return [each for each in pieces if each[0].length]
