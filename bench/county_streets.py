"""A generated county as an OpenStreetMap extract: 500,000 road nodes, with houses and a river."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random

import osmium
from osmium.osm import mutable

# The county is a grid of this many streets each way, with a node every fifth of a block.
STREETS, STEPS = 237, 5
WEST, SOUTH, BLOCK_DEGREES = -100.0, 38.0, 0.002
BOX = (WEST, SOUTH, WEST + (STREETS - 1) * BLOCK_DEGREES, SOUTH + (STREETS - 1) * BLOCK_DEGREES)
# The river runs east just north of this street, and only the main avenues have bridges.
RIVER_STREET = 120
HOUSES = (14, 52, 87)
_BEGINNINGS = "Ash Bay Clay Elm Fair Glen High Iron Lake Mill North Oak Pine Red Stone West"
_ENDINGS = "brook bury crest dale field ford gate haven hurst land mont ridge side ton view wood"
NAMES = ["".join(each) for each in product(_BEGINNINGS.split(), _ENDINGS.split())]

Tags = dict[str, str]


def street_name(row: int) -> str:
    return f"{NAMES[row]} Street"


def avenue_name(column: int) -> str:
    return f"{NAMES[-column - 1]} Avenue"


def position(column: float, row: float) -> tuple[float, float]:
    """Return the longitude and latitude this many blocks from the southwest corner."""
    return WEST + column * BLOCK_DEGREES, SOUTH + row * BLOCK_DEGREES


def write_county(path: Path) -> int:
    """Write the extract, whose name must end in .osm.pbf. Return its number of road nodes."""
    random, ids, ways = Random(1), dict[tuple[int, int], int](), list[tuple[list[int], Tags]]()
    with osmium.SimpleWriter(str(path)) as writer:
        written = 0

        def node(column: float, row: float, **tags: str) -> int:
            nonlocal written
            written += 1
            writer.add_node(mutable.Node(id=written, location=position(column, row), tags=tags))
            return written

        for steps, tags in _roads():
            for x, y in steps:
                if (x, y) not in ids:
                    ids[x, y] = node(
                        *(each / STEPS + random.uniform(-0.02, 0.02) for each in (x, y))
                    )
            ways.append(([ids[each] for each in steps], tags))
        for corners, tags in _areas():
            ring = [node(*each) for each in corners]
            ways.append(([*ring, ring[0]], tags))
        for column, row in product(range(5, STREETS, 10), repeat=2):
            name = NAMES[(column * 7 + row) % len(NAMES)]
            node(column + 0.5, row + 0.5, name=f"{name} School", amenity="school")
            if column % 40 == row % 40 == 15:
                node(column, row, name=name, place="town")
        for number, (refs, tags) in enumerate(ways, start=1):
            writer.add_way(mutable.Way(id=number, nodes=refs, tags=tags))
    return len(ids)


def _roads() -> Iterator[tuple[list[tuple[int, int]], Tags]]:
    """Yield each street and avenue two blocks at a time, as a mapper might have drawn it."""
    for line, start in product(range(STREETS), range(0, STREETS - 1, 2)):
        kinds = [(60, "trunk"), (20, "primary"), (10, "secondary"), (5, "tertiary")]
        tags = {"highway": next((kind for n, kind in kinds if line % n == 0), "residential")}
        if line % 10 in (2, 3):
            tags["oneway"] = "yes" if line % 10 == 2 else "-1"
        along = range(start * STEPS, (start + 2) * STEPS + 1)
        yield [(each, line * STEPS) for each in along], tags | {"name": street_name(line)}
        if start == RIVER_STREET:
            if line % 20:
                continue
            tags["bridge"] = "yes"
        yield [(line * STEPS, each) for each in along], tags | {"name": avenue_name(line)}


def _areas() -> Iterator[tuple[list[tuple[float, float]], Tags]]:
    def rectangle(x: float, y: float, width: float, height: float) -> list[tuple[float, float]]:
        return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]

    yield rectangle(0, RIVER_STREET + 0.3, STREETS - 1, 0.5), {"natural": "water"}
    for row, block, house in product(range(STREETS), range(STREETS - 1), HOUSES):
        address = {
            "addr:housenumber": str(100 * (block + 1) + house),
            "addr:street": street_name(row),
        }
        lot = rectangle(block + house / 100, row + (0.08 if house % 2 else -0.14), 0.07, 0.06)
        yield lot, {"building": "house", **address}
