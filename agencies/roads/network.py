"""The loaded roads as arrays.

The points of all the roads are laid end to end, so one number, a position in meters along that
line, names any spot on any road. A segment runs from one point to the next, and has the index of
its first. A link runs from one junction to the next, and is an edge of the graph.
"""

from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from agencies.streets.features import Road
from core.geometry import EARTH_RADIUS_KM

Array = NDArray[Any]

EARTH_RADIUS = EARTH_RADIUS_KM * 1000
# Average speeds in km/h, which allow for stops and turns.
SPEEDS = {
    "motorway": 95,
    "trunk": 75,
    "primary": 55,
    "secondary": 48,
    "tertiary": 42,
    "unclassified": 38,
    "motorway_link": 50,
    "service": 15,
    "track": 15,
    "living_street": 15,
}
OTHER_SPEED, PRIVATE_SPEED = 32, 10
SHARE_OF_SPEED_LIMIT = 0.9
# The index holds a sample of each segment at least this often, in meters.
SAMPLE_SPACING = 60
# Roads that cannot be both reached and left count as a network only if they are this long, in
# meters, or have this share of all the roads. The rest are parking lots and cut-off ends.
MIN_NETWORK_LENGTH, MIN_NETWORK_SHARE = 10_000, 0.2


class Way(NamedTuple):
    name: str
    ref: str
    highway: str


def to_space(latitudes: Any, longitudes: Any) -> Array:
    """Return points in three dimensions, in meters, where nearby distances are plain lengths."""
    north, east = np.radians(latitudes), np.radians(longitudes)
    axes = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    return EARTH_RADIUS * np.stack(axes, axis=-1)


def to_degrees(points: Array) -> Array:
    """Return longitudes and latitudes, in the order that GeoJSON uses."""
    x, y, z = np.moveaxis(points, -1, 0)
    angles: Array = np.stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))], axis=-1)
    degrees: Array = np.degrees(angles).round(7)
    return degrees


def length(vectors: Array) -> Array:
    lengths: Array = np.sqrt(dot(vectors, vectors))
    return lengths


def dot(one: Array, other: Array) -> Array:
    products: Array = np.einsum("...i,...i->...", one, other)
    return products


def speed_of(road: Road) -> float:
    if road.access == "private":
        return PRIVATE_SPEED
    usual = SPEEDS.get(road.highway, OTHER_SPEED)
    # A limit far above the usual speed is not reached between the stops.
    return min(road.speed_kph * SHARE_OF_SPEED_LIMIT, usual * 1.5) if road.speed_kph else usual


class Network:
    def __init__(self, roads: Iterable[Road]) -> None:
        usable = [each for each in roads if each.access != "no"]
        self.ways = [Way(each.name, each.ref, each.highway) for each in usable]

        def column(name: str, kind: type) -> Array:
            return np.fromiter(chain.from_iterable(getattr(each, name) for each in usable), kind)

        sizes = np.array([len(each.node_ids) for each in usable], int)
        self.road_of = np.repeat(np.arange(len(usable), dtype=np.int32), sizes)
        self.is_one_way = np.array([each.is_one_way for each in usable], bool)
        self.is_tunnel = np.array([each.is_tunnel for each in usable], bool)
        self.is_freeway = np.array([each.highway.startswith("motorway") for each in usable], bool)
        self.seconds_per_meter = np.array([3.6 / speed_of(each) for each in usable])
        self.points = to_space(column("latitudes", float), column("longitudes", float))
        is_last = np.zeros(len(self.points), bool)
        is_last[sizes.cumsum() - 1] = True
        self.lengths = length(np.roll(self.points, -1, axis=0) - self.points)
        # The gap keeps the end of one road apart from the start of the next.
        self.lengths[is_last] = 1
        self.positions = self.lengths.cumsum() - self.lengths
        self._find_links(column("node_ids", np.int64), is_last)
        self._index(np.flatnonzero(~is_last & (self.lengths > 0)))

    def _find_links(self, node_ids: Array, is_last: Array) -> None:
        _, node_of, uses = np.unique(node_ids, return_inverse=True, return_counts=True)
        is_junction = (uses[node_of] > 1) | is_last | np.roll(is_last, 1)
        stops = np.flatnonzero(is_junction)
        junctions, junction_of = np.unique(node_of[stops], return_inverse=True)
        begins = np.flatnonzero(~is_last[stops])
        self.junction_count = len(junctions)
        self.link_of = (is_junction & ~is_last).cumsum(dtype=np.int32) - 1
        self.link_road = self.road_of[stops[begins]]
        # These have a row for the links' starts and a row for their ends.
        self.link_junctions = np.array([junction_of[begins], junction_of[begins + 1]], np.int32)
        self.link_positions = self.positions[np.array([stops[begins], stops[begins + 1]])]

    def edges(self) -> tuple[Array, Array, Array]:
        """Return each way that a link can be driven, as its link and the junctions at its ends."""
        both_ways = np.flatnonzero(~self.is_one_way[self.link_road])
        tails, heads = np.hstack([self.link_junctions, self.link_junctions[::-1, both_ways]])
        return np.r_[np.arange(len(self.link_road)), both_ways], tails, heads

    def _index(self, segments: Array) -> None:
        _, tails, heads = self.edges()
        size = self.junction_count
        graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size)).tocsr()
        self.piece_of = connected_components(graph, connection="strong")[1]
        self.piece_sizes = np.bincount(self.piece_of)
        starts, ends = self.piece_of[self.link_junctions]
        meters = np.diff(self.link_positions, axis=0)[0]
        sizes = np.bincount(starts, meters * (starts == ends), minlength=size)
        is_network = sizes >= min(MIN_NETWORK_LENGTH, MIN_NETWORK_SHARE * sizes.sum())
        is_network |= sizes == sizes.max(initial=0)
        self.is_connected = is_network[starts] & is_network[ends]

        counts = np.ceil(self.lengths[segments] / SAMPLE_SPACING).astype(int)
        self.sampled = np.repeat(segments, counts).astype(np.int32)
        turns = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        samples = self.along(self.sampled, (turns + 0.5) / np.repeat(counts, counts))
        self.tree = KDTree(samples, balanced_tree=False, compact_nodes=False)

    def along(self, segments: Array, shares: Array) -> Array:
        """Return the points that are these shares of the way along these segments."""
        points: Array = self.points[segments] + self.direction(segments) * shares[..., None]
        return points

    def direction(self, segments: Array) -> Array:
        vectors: Array = self.points[segments + 1] - self.points[segments]
        return vectors

    def share_nearest(self, segments: Array, points: Array) -> Array:
        """Return how far along each segment it is nearest to a point, from 0 to 1."""
        offsets = dot(points - self.points[segments], self.direction(segments))
        shares: Array = np.clip(offsets / self.lengths[segments] ** 2, 0, 1)
        return shares

    def position(self, segments: Array, shares: Array) -> Array:
        positions: Array = self.positions[segments] + self.lengths[segments] * shares
        return positions

    def line(self, start: float, end: float) -> Array:
        """Return the points of one road between two positions, the lower first."""
        first = int(np.searchsorted(self.positions, start, "right")) - 1
        last = max(int(np.searchsorted(self.positions, end)) - 1, first)
        segments = np.array([first, last])
        shares = ([start, end] - self.positions[segments]) / self.lengths[segments]
        ends = self.along(segments, shares)
        return np.vstack([ends[0], self.points[first + 1 : last + 1], ends[1]])
