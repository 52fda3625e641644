"""Turns clicks on the map into the stretch of road between them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from agencies.roads.network import Array, Network, length, to_degrees
from agencies.roads.snapping import merged, nearest_road, pieces_of, roads_around, roads_beside
from core.problems import Invalid

Point = tuple[float, float]
Span = tuple[float, float]
# A link, and a position on it.
Click = tuple[int, float]

# All distances are in meters.
MAX_MISS = 100
# One click closes this much road on each side of it.
SPOT_LENGTH = 10
# The two sides of a divided road are at most this far apart.
MAX_MEDIAN = 60
# A stretch keeps to the roads that were clicked, unless another way is this many times shorter.
OTHER_ROAD_COST = 4
# A way that is longer than this many times the straight line is not what the user had in mind.
MAX_DETOUR = 8


def is_on_streets(network: Network, point: Point) -> bool:
    return bool(len(network.sampled)) and nearest_road(network, point)[2] <= MAX_MISS


def stretch_through(
    network: Network, points: Sequence[Point], street: str = ""
) -> tuple[list[Array], list[str]]:
    """Return the lines of the road through some points, on both its sides, and the roads' names."""
    around = [roads_around(network, each, MAX_MEDIAN / 2) for each in points]
    ends = [_on_one_road(*pair, street) for pair in pairwise(around)]
    spans = [each for pair in ends for each in _along(network, *pair)]
    spans = [each for each in spans if each[1] - each[0] > 1]
    if not spans:
        link, position = next(iter(around[0].values()))
        start, end = network.link_positions[:, link]
        spans = [(max(position - SPOT_LENGTH, start), min(position + SPOT_LENGTH, end))]
    roads = [_road_at(network, each) for each in spans]
    spans += _other_side(network, spans, roads)
    lines = [to_degrees(network.line(*each)) for each in merged(np.array(spans).T).T]
    names = [network.ways[each].name or network.ways[each].ref for each in roads]
    return lines, list(dict.fromkeys(filter(None, names)))


def _on_one_road(
    one: dict[str, Click], other: dict[str, Click], street: str
) -> tuple[Click, Click]:
    """At an intersection the cross street is as near, so prefer a road that passes both clicks."""
    nearest = next(iter(one)), next(iter(other))
    shared = [name for name in one if name and name in other]
    if street in shared:
        return one[street], other[street]
    if shared and nearest[0] != nearest[1]:
        return one[shared[0]], other[shared[0]]
    return one[nearest[0]], other[nearest[1]]


def _road_at(network: Network, span: Span) -> int:
    return int(network.road_of[np.searchsorted(network.positions, sum(span) / 2) - 1])


def _along(network: Network, one: Click, other: Click) -> list[Span]:
    """Clicks on opposite sides of a divided road are joined by a cross street, which stays open."""
    spans = _between(network, one, other)
    clicked = {network.ways[network.link_road[link]].name for link, _ in (one, other)}
    if len(clicked) > 1:
        return spans
    return [
        each
        for each in spans
        if each[1] - each[0] > MAX_MEDIAN
        or network.ways[_road_at(network, each)].name in {"", *clicked}
    ]


def _between(network: Network, one: Click, other: Click) -> list[Span]:
    """Follow the road from one click to the next, whichever way its traffic runs."""
    if one[0] == other[0]:
        return [(min(one[1], other[1]), max(one[1], other[1]))]
    ends = [network.line(position, position)[0] for _, position in (one, other)]
    longest = MAX_DETOUR * (float(length(ends[1] - ends[0])) + MAX_MEDIAN)
    names = {network.ways[network.link_road[link]].name for link, _ in (one, other)} - {""}
    is_clicked = np.array([each.name in names for each in network.ways])[network.link_road]
    rates = np.where(is_clicked, 1, OTHER_ROAD_COST)
    costs = np.diff(network.link_positions, axis=0)[0] * rates + 0.01
    size, (tails, heads) = network.junction_count, network.link_junctions
    # Each click is one more node, which is joined to both ends of its link.
    for node, (link, position) in enumerate([one, other], start=size):
        tails, heads = np.r_[tails, node, node], np.r_[heads, network.link_junctions[:, link]]
        costs = np.r_[costs, abs(network.link_positions[:, link] - position) * rates[link] + 0.01]
    order = tails.argsort(kind="stable")
    rows = np.searchsorted(tails[order], np.arange(size + 3)).astype(np.int32)
    graph: Any = csr_array(
        (costs[order], heads[order].astype(np.int32), rows), shape=(size + 2,) * 2
    )
    _, [previous] = dijkstra(
        graph,
        directed=False,
        indices=[size],
        return_predecessors=True,
        limit=longest * OTHER_ROAD_COST,
    )
    if previous[size + 1] < 0:
        raise Invalid(
            "No nearby road joins those points.",
            field="points",
            next_step="Pick both ends on the same road, or add a point between them.",
        )
    spans: list[Span] = []
    node = size + 1
    while node != size:
        before = previous[node]
        onward, back = (order[rows[each] : rows[each + 1]] for each in (before, node))
        joining = np.r_[onward[heads[onward] == node], back[heads[back] == before]]
        edge = joining[costs[joining].argmin()]
        if (extra := edge - len(rates)) < 0:
            start, end = network.link_positions[:, edge]
        else:
            link, position = (one, other)[extra // 2]
            start, end = sorted([position, network.link_positions[extra % 2, link]])
        spans.append((start, end))
        node = before
    return spans[::-1]


def _other_side(network: Network, spans: Sequence[Span], roads: Sequence[int]) -> list[Span]:
    """A divided road is mapped as two one-way roads, and closing it closes both."""
    found: list[Span] = []
    for span, road in zip(spans, roads, strict=True):
        if not network.is_one_way[road]:
            continue
        way, beside = (
            network.ways[road],
            roads_beside(network, pieces_of([network.line(*span)]), MAX_MEDIAN),
        )
        for index in np.flatnonzero(beside.is_opposite & network.is_one_way[beside.roads]):
            twin = network.ways[beside.roads[index]]
            if (way.name and twin.name == way.name) or (way.ref and twin.ref == way.ref):
                found.append((beside.spans[0, index], beside.spans[1, index]))
    return found
