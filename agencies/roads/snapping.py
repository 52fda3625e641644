"""Finds where points and lines lie on the roads."""

from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely

from agencies.roads.network import SAMPLE_SPACING, Array, Network, dot, length, to_degrees, to_space
from core.geometry import GeoJSON

# All distances are in meters. A point farther than this from any road is off the loaded streets.
MAX_OFF_ROAD = 800
# Nobody steps from a building onto a freeway or into a tunnel, so they count as this much farther
# from any point that is not right on them.
FREEWAY_PENALTY, TUNNEL_PENALTY, ON_THE_ROAD = 100, MAX_OFF_ROAD, 8
# A way to the road may cross this much water, which allows for a ditch or a rough shoreline.
MAX_WADE = 25
# The first look is quick. The second is for points beside many roads that are of no use to them.
CANDIDATES = (8, 200)
# A line that was picked from these streets lies on them. One from an earlier edition lies near.
SAME_LINE, MOVED_LINE = 0.3, 15


class Spots(NamedTuple):
    """Where each of several points meets the roads."""

    # -1 for a point that is off the loaded streets.
    links: Array
    positions: Array
    off_road: Array


class Overlaps(NamedTuple):
    """Pairs of a straight piece of some line, and a stretch of road that runs beside it."""

    pieces: Array
    roads: Array
    # A row of lower positions and a row of higher ones.
    spans: Array
    gaps: Array
    is_opposite: Array


def snap(network: Network, points: Array, water: Callable[[], shapely.STRtree]) -> Spots:
    """Find where each trip starts or ends: on a connected road, and on the point's own shore."""
    spots = Spots(np.full(len(points), -1), np.zeros(len(points)), np.zeros(len(points)))
    left = np.flatnonzero(np.isfinite(points).all(axis=1) & bool(len(network.sampled)))
    for count in CANDIDATES:
        if not len(left):
            break
        here = to_space(*points[left].T)
        segments, shares, gaps, reach = _candidates(network, here, count)
        roads, links = network.road_of[segments], network.link_of[segments]
        penalties = (
            FREEWAY_PENALTY * network.is_freeway[roads] + TUNNEL_PENALTY * network.is_tunnel[roads]
        )
        scores = gaps + penalties * np.where(gaps > ON_THE_ROAD, 1, 0.005)
        scores[~network.is_connected[links] | (gaps > MAX_OFF_ROAD)] = np.inf
        rows = np.arange(len(left))
        unchecked = rows
        while len(unchecked):
            best = unchecked, scores[unchecked].argmin(axis=1)
            is_far = np.isfinite(scores[best]) & (gaps[best] > 2 * MAX_WADE)
            best = best[0][is_far], best[1][is_far]
            ends = network.along(segments[best], shares[best])
            is_wet = _cross_water(here[best[0]], ends, water) if len(ends) else is_far[:0]
            unchecked = best[0][is_wet]
            # The rest of that link is across the water too.
            is_same = links[unchecked] == links[best][is_wet, None]
            scores[unchecked] = np.where(is_same, np.inf, scores[unchecked])
        best = rows, scores.argmin(axis=1)
        is_found = np.isfinite(scores[best])
        spots.links[left] = np.where(is_found, links[best], -1)
        spots.positions[left] = network.position(segments[best], shares[best])
        spots.off_road[left] = gaps[best]
        left = left[scores[best] > reach]
    return spots


def nearest_road(network: Network, point: tuple[float, float]) -> tuple[int, float, float]:
    """Return the link, the position and the distance of whatever road is nearest to a click."""
    segments, shares, gaps, _ = _candidates(network, to_space(*point)[None], CANDIDATES[-1])
    best = 0, gaps.argmin()
    position = network.position(segments[best], shares[best])
    return int(network.link_of[segments[best]]), float(position), float(gaps[best])


def roads_around(
    network: Network, point: tuple[float, float], margin: float
) -> dict[str, tuple[int, float]]:
    """Return the link and the position of each road that a click could mean, the nearest first.

    The roads are keyed by name. None is more than `margin` farther away than the nearest.
    """
    found = _candidates(network, to_space(*point)[None], CANDIDATES[-1])
    segments, shares, gaps = (each[0] for each in found[:3])
    positions = network.position(segments, shares)
    roads: dict[str, tuple[int, float]] = {}
    for index in gaps.argsort()[: np.count_nonzero(gaps <= gaps.min() + margin)]:
        way, link = network.ways[network.road_of[segments[index]]], network.link_of[segments[index]]
        roads.setdefault(way.name or way.ref, (int(link), float(positions[index])))
    return roads


def _candidates(network: Network, points: Array, count: int) -> tuple[Array, Array, Array, Array]:
    """Return nearby segments, shares and distances, and how far out the search was complete."""
    distances, samples = network.tree.query(
        points, k=list(range(1, count + 1)), distance_upper_bound=MAX_OFF_ROAD + SAMPLE_SPACING
    )
    # The tree pads its answer with an index past the end. Any segment will do in its place.
    segments = network.sampled[np.minimum(samples, len(network.sampled) - 1)]
    shares = network.share_nearest(segments, points[:, None])
    gaps = length(network.along(segments, shares) - points[:, None])
    return segments, shares, gaps, np.asarray(distances)[:, -1] - SAMPLE_SPACING / 2


def _cross_water(starts: Array, ends: Array, water: Callable[[], shapely.STRtree]) -> Array:
    """A point that is itself on the water, such as a boat, is served from the nearest shore."""
    waters = water()
    lines = np.asarray(shapely.linestrings(to_degrees(np.stack([starts, ends], axis=1))))
    line, body = waters.query(lines, predicate="intersects")
    wet = shapely.length(shapely.intersection(lines[line], waters.geometries[body]))
    shares = np.bincount(line, wet, len(lines)) / shapely.length(lines)
    is_across: Array = shares * length(ends - starts) > MAX_WADE
    is_across[waters.query(shapely.get_point(lines, 0), predicate="intersects")[0]] = False
    return is_across


def pieces_of(lines: Iterable[Array]) -> Array:
    """Return the straight pieces of lines, each as a pair of points."""
    pairs = np.vstack([np.empty((0, 2, 3)), *(np.stack([e[:-1], e[1:]], axis=1) for e in lines)])
    pieces: Array = pairs[length(pairs[:, 1] - pairs[:, 0]) > 0]
    return pieces


def roads_beside(network: Network, pieces: Array, within: float) -> Overlaps:
    """Find the stretches of road that run along each piece. Roads that only cross it do not."""
    vectors = pieces[:, 1] - pieces[:, 0]
    reach = length(vectors) / 2 + SAMPLE_SPACING / 2 + within
    near = network.tree.query_ball_point(pieces.mean(axis=1), reach)
    piece = np.repeat(np.arange(len(pieces)), [len(each) for each in near])
    segments = network.sampled[np.fromiter(chain.from_iterable(near), int)]
    heading = vectors[piece] / length(vectors[piece])[:, None]
    alignment = dot(heading, network.direction(segments)) / network.lengths[segments]
    shares = np.sort([network.share_nearest(segments, pieces[piece, end]) for end in (0, 1)], 0)
    offsets = network.along(segments, shares) - pieces[piece, 0]
    gaps = length(offsets - dot(offsets, heading)[..., None] * heading).max(axis=0)
    spans = network.position(segments, shares)
    keep = (abs(alignment) > 0.85) & (gaps <= within) & (spans[1] - spans[0] > SAME_LINE)
    roads = network.road_of[segments[keep]]
    return Overlaps(piece[keep], roads, spans[:, keep], gaps[keep], alignment[keep] < 0)


def spans_under(network: Network, geometries: Iterable[GeoJSON]) -> Array:
    """Return the stretches of road that some MultiLineStrings cover."""
    lines = [np.array(line) for each in geometries for line in each["coordinates"]]
    pieces = pieces_of(to_space(each[:, 1], each[:, 0]) for each in lines)
    found = roads_beside(network, pieces, MOVED_LINE)
    nearest = np.full(len(pieces), np.inf)
    np.minimum.at(nearest, found.pieces, found.gaps)
    allowed = np.where(nearest <= SAME_LINE, SAME_LINE, nearest + MOVED_LINE / 3)
    return merged(found.spans[:, found.gaps <= allowed[found.pieces]])


def merged(spans: Array) -> Array:
    """Put spans in order, and join those that touch."""
    starts, ends = spans[:, spans[0].argsort()]
    ends = np.maximum.accumulate(ends)
    is_first = starts > np.r_[-np.inf, ends[:-1] + SAME_LINE][: len(starts)]
    return np.array([starts[is_first], ends[np.roll(is_first, -1)]])
