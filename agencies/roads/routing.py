"""The best drives to a place, around the roads that are closed."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from functools import cache, partial
from hashlib import sha256
from threading import Lock
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np
import orjson
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from agencies.roads.network import Array, Network
from agencies.roads.snapping import SAME_LINE, Spots, snap, spans_under
from agencies.streets.features import LAYERS, Shape, unpack
from agencies.streets.models import StreetBlock
from agencies.streets.queries import loaded_areas, roads
from core.geometry import GeoJSON

# A route's cost is its seconds, and this many more for each meter. The speeds are only typical, so
# a long way around is not taken for a small gain on paper.
COST_PER_METER = 0.06
# An edge's weight is its cost in tenths times this, plus its tenths of a meter. One search then
# finds both the best route's cost and its length.
COST_WEIGHT = 2**26
OFF_ROAD_SECONDS_PER_METER = 0.25
# A crew can work a place on a closed stretch if it is this many meters or fewer from an open road.
MAX_PAST_BARRICADE = 150
# A place that fewer than this share of the junctions can reach is cut off from everywhere else.
ENCLAVE_SHARE = 0.1
UNREACHED = 2**16 - 1
MAX_CACHED_BYTES = 256 * 2**20
# The map draws any water that is wide enough to matter at this zoom level.
WATER_ZOOM = 15


class Drives(NamedTuple):
    """Each table has a row for each destination and a column for each origin."""

    # Not a number where there is no route, or where the loaded streets do not tell.
    meters: Array
    seconds: Array
    is_cut_off: Array


class Tree(NamedTuple):
    """The best drive to one place from every junction."""

    seconds: Array
    meters: Array
    reached: int


class RecentlyUsed:
    """Keeps the values that were last asked for."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._lock = capacity, Lock()
        self._values: OrderedDict[Hashable, Any] = OrderedDict()

    def get(self, key: Hashable, make: Callable[[], Any]) -> Any:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
        value = make()
        with self._lock:
            self._values[key] = value
            while len(self._values) > self._capacity:
                self._values.popitem(last=False)
        return value


class OpenRoads:
    """The graph of a network with some stretches closed. Its edges point backward."""

    def __init__(self, network: Network, closed: Array) -> None:
        self.network = network
        self._bounds = np.r_[-1, closed.T.ravel()]
        steps = np.diff(self._bounds, prepend=0) * (np.arange(len(self._bounds)) % 2 == 0)
        self._closed_before = steps.cumsum()
        links, tails, heads = network.edges()
        starts, ends = network.link_positions
        meters = ends - starts
        weights = _weight(meters, meters * network.seconds_per_meter[network.link_road])[links]
        is_open = (self.closed_between(starts, ends) < SAME_LINE)[links]
        order = np.flatnonzero(is_open)[heads[is_open].argsort(kind="stable")]
        self._weights, self._tails = weights[order], tails[order]
        counts = np.bincount(heads[order], minlength=network.junction_count)
        self._rows = np.r_[0, counts.cumsum()].astype(np.int32)

    def closed_between(self, one: Array, other: Array) -> Array:
        """Return how many meters are closed between two positions."""
        before = [np.interp(each, self._bounds, self._closed_before) for each in (one, other)]
        meters: Array = abs(before[1] - before[0])
        return meters

    def allowance(self, positions: Array) -> Array:
        """Return how many closed meters a trip may cover at an end that has each position."""
        is_on_closure = np.searchsorted(self._bounds, positions) % 2 == 0
        return np.where(is_on_closure, MAX_PAST_BARRICADE, SAME_LINE)

    def to_junctions(self, spots: Spots, *, is_leaving: bool) -> tuple[Array, Array, Array]:
        """Return the junctions at both ends of each spot's link, with meters and seconds."""
        network = self.network
        ends, road = network.link_positions[:, spots.links], network.link_road[spots.links]
        meters, allowed = abs(ends - spots.positions), self.allowance(spots.positions)
        is_blocked = self.closed_between(ends, spots.positions) > allowed
        against = 0 if is_leaving else 1
        # Nothing comes the other way on a closed stretch, and a corner is on both of its streets.
        is_against = network.is_one_way[road] & (allowed == SAME_LINE) & (meters[against] > 5)
        is_blocked[against] |= is_against
        seconds = np.where(is_blocked, np.inf, meters * network.seconds_per_meter[road])
        return network.link_junctions[:, spots.links], meters, seconds

    def tree(self, junctions: Array, meters: Array, seconds: Array) -> Tree:
        """Search outward from one more node, which stands for the place itself."""
        size, is_open = self.network.junction_count, np.isfinite(seconds)
        last = _weight(meters, seconds)
        weights, tails = np.r_[self._weights, last[is_open]], np.r_[self._tails, junctions[is_open]]
        rows = np.append(self._rows, np.int32(len(weights)))
        graph: Any = csr_array((weights, tails, rows), shape=(size + 1, size + 1))
        totals = dijkstra(graph, indices=[size])[0, :size]
        is_reached = np.isfinite(totals)
        packed = np.where(is_reached, totals, 0).astype(np.int64)
        lengths = (packed & (COST_WEIGHT - 1)) / 10
        times = np.clip(packed // COST_WEIGHT / 10 - lengths * COST_PER_METER, 0, UNREACHED - 1)
        return Tree(
            np.where(is_reached, times.round(), UNREACHED).astype(np.uint16),
            lengths.round().astype(np.uint32),
            int(is_reached.sum()),
        )


def _weight(meters: Array, seconds: Array) -> Array:
    costs = seconds + meters * COST_PER_METER
    weights: Array = (costs * 10).round() * COST_WEIGHT + (meters * 10).round()
    # The search would take a weight of zero to mean that there is no edge.
    return np.maximum(weights, 1)


class Router:
    """Routes on the streets that were loaded when it was made.

    What it keeps is keyed by the closures' own lines, so it is never out of date.
    """

    def __init__(self) -> None:
        self.network = Network(roads())
        areas = loaded_areas()
        self._boxes = np.array([each.box for each in areas]).reshape(-1, 4)
        self._water = cache(lambda: _read_water([each.id for each in areas]))
        # One graph for real incidents and one for exercises.
        self._graphs = RecentlyUsed(2)
        self._trees = RecentlyUsed(MAX_CACHED_BYTES // (6 * self.network.junction_count + 1000))

    def drives(self, origins: Array, destinations: Array, closures: Sequence[GeoJSON]) -> Drives:
        """Points are rows of latitude and longitude. Each destination takes one search."""
        starts, column_of = _distinct(origins)
        ends, row_of = _distinct(destinations)
        meters, seconds = np.full((2, len(ends), len(starts)), np.nan)
        is_cut_off = np.zeros(meters.shape, bool)
        arrivals = snap(self.network, ends, self._water)
        if (arrivals.links >= 0).any():
            key = sha256(orjson.dumps(closures)).digest()
            graph = self._graphs.get(
                key, lambda: OpenRoads(self.network, spans_under(self.network, closures))
            )
            spots = snap(self.network, starts, self._water)
            exits = graph.to_junctions(spots, is_leaving=True)
            entries = graph.to_junctions(arrivals, is_leaving=False)
            is_on_streets, areas = spots.links >= 0, self._areas_of(starts)
            pieces = self.network.piece_of[exits[0][0]]
            for row in np.flatnonzero(arrivals.links >= 0):
                arrival = Spots(*(each[row] for each in arrivals))
                entry = [each[:, row] for each in entries]
                tree = self._trees.get((key, float(arrival.positions)), partial(graph.tree, *entry))
                distance, time = _best_drives(graph, tree, spots, exits, arrival)
                is_found = is_on_streets & np.isfinite(time)
                off_road = spots.off_road + arrival.off_road
                meters[row, is_found] = (distance + off_road)[is_found]
                seconds[row, is_found] = (time + off_road * OFF_ROAD_SECONDS_PER_METER)[is_found]
                piece = self.network.piece_of[entry[0][0]]
                # Roads that were never loaded may join the areas of two files.
                is_known = (pieces == piece) | (areas & self._areas_of(ends[[row]])).any(axis=1)
                is_enclave = tree.reached < ENCLAVE_SHARE * self.network.piece_sizes[piece]
                is_cut_off[row] = ~is_found & ((is_on_streets & is_known) | is_enclave)
        cells = np.ix_(row_of, column_of)
        return Drives(meters[cells], seconds[cells], is_cut_off[cells])

    def covers(self, point: tuple[float, float]) -> bool:
        return bool(self._areas_of(np.array([point])).any())

    def _areas_of(self, points: Array) -> Array:
        """Return whether each point is within the box of each loaded file."""
        west, south, east, north = self._boxes.T
        y, x = points[:, :1], points[:, 1:]
        is_within: Array = (west <= x) & (x <= east) & (south <= y) & (y <= north)
        return is_within


def _best_drives(
    graph: OpenRoads, tree: Tree, spots: Spots, exits: tuple[Array, Array, Array], arrival: Spots
) -> tuple[Array, Array]:
    """Return the meters and seconds from each spot, by either end of its link or straight there."""
    network, (junctions, to_meters, to_seconds) = graph.network, exits
    onward = tree.seconds[junctions]
    times = np.where(onward == UNREACHED, np.inf, onward + to_seconds)
    distances = tree.meters[junctions] + to_meters
    is_first = np.less_equal(*(times + distances * COST_PER_METER))
    meters = np.where(is_first, distances[0], distances[1])
    seconds = np.where(is_first, times[0], times[1])

    beside = np.flatnonzero(spots.links == arrival.links)
    road, positions = network.link_road[arrival.links], spots.positions[beside]
    ahead = arrival.positions - positions
    allowed = np.maximum(graph.allowance(positions), graph.allowance(arrival.positions))
    direct = abs(ahead) * network.seconds_per_meter[road]
    is_direct = (graph.closed_between(positions, arrival.positions) <= allowed) & (
        direct < seconds[beside]
    )
    if network.is_one_way[road]:
        is_direct &= ahead > -5
    meters[beside[is_direct]], seconds[beside[is_direct]] = abs(ahead[is_direct]), direct[is_direct]
    return meters, seconds


def _distinct(points: Array) -> tuple[Array, Array]:
    """Return each point once, and which of those each row is. Units share their stations."""
    distinct, inverse = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    return np.column_stack([distinct.real, distinct.imag]), inverse


def _read_water(area_ids: Sequence[UUID]) -> shapely.STRtree:
    blocks = StreetBlock.objects.filter(
        area_id__in=area_ids, layer=LAYERS[Shape], min_zoom__lte=WATER_ZOOM
    )
    shapes = (Shape(*row) for data in blocks.values_list("data", flat=True) for row in unpack(data))
    return shapely.STRtree(shapely.from_wkb([e.geometry for e in shapes if e.kind == "water"]))
