"""The places that fit some words, read as an address, an intersection, a street or a landmark."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import partial
from itertools import product

from agencies.places.coordinates import Point
from agencies.places.gazetteer import Fit, Gazetteer, House, Street, meters_between
from agencies.places.words import words_of

HOUSE_NUMBER = re.compile(
    r"#?(\d{1,9})(-?[a-z]\b|-\d+| 1/2)?,?\s+(?:(?:block|blk)\.?\s+(?:of\s+)?)?(\S.*)"
)
CROSSING = re.compile(r"\s*[&/@\\+]\s*|\s(?:and|at|x)\s")
CORNER = re.compile(r"^(?:the )?(?:corner|intersection) of ")
# Distances are in meters. Two points this close that have one name are one place.
SAME_PLACE = 200
# A house between two known ones is placed well if they are this close, and roughly up to this far.
CLOSE_NEIGHBORS, FAR_NEIGHBORS = 300, 2000
# The most streets that one unfinished name is tried as.
MAX_STREETS = 12
TRANSIT_STOPS = {"station", "bus_station", "ferry_terminal"}


class PlaceKind(StrEnum):
    ADDRESS = "address"
    INTERSECTION = "intersection"
    STREET = "street"
    LANDMARK = "landmark"
    COORDINATES = "coordinates"
    GRID = "grid"


class Precision(IntEnum):
    EXACT = 0
    # Estimated, to within about a block.
    CLOSE = 1
    # The right thing, which is too large or too common to be taken for one point.
    BROAD = 2
    ROUGH = 3
    # Only the street is known.
    UNKNOWN = 4


@dataclass(frozen=True)
class Match:
    name: str
    point: Point
    kind: PlaceKind
    fit: Fit
    precision: Precision = Precision.EXACT
    note: str = ""
    city: str = ""
    postcode: str = ""
    # For a street, returns its roads as GeoJSON coordinates.
    lines: Callable[[], list[list[list[float]]]] = list


def matches(gazetteer: Gazetteer, text: str) -> Iterator[Match]:
    """Yield every reading of some folded text."""
    if not (words := words_of(text)):
        return
    if found := HOUSE_NUMBER.fullmatch(text):
        for street, fit in _streets(gazetteer, found[3]):
            yield from _addresses(street, fit, int(found[1]), (found[2] or "").upper())
    yield from intersections(gazetteer, text)
    yield from whole_streets(gazetteer, text)
    for name, each in gazetteer.landmarks.like(words):
        # One word, such as "Office", is more often a description than a name.
        is_broad = each.category == "place" or len(name) == 1
        # A transit stop is named for the place that it serves.
        own_fit = Fit.SHORTENED if each.kind in TRANSIT_STOPS else Fit.WHOLE
        yield Match(
            each.name,
            (each.latitude, each.longitude),
            PlaceKind.LANDMARK,
            own_fit if name == words else Fit.SIMILAR,
            Precision.BROAD if is_broad else Precision.EXACT,
            ", ".join(filter(None, [each.kind.replace("_", " ").capitalize(), each.address])) + ".",
        )


def whole_streets(gazetteer: Gazetteer, text: str) -> Iterator[Match]:
    for street, fit in _streets(gazetteer, text):
        for part in street.parts:
            lines = partial(street.lines, part.roads)
            yield Match(
                street.name, part.middle, PlaceKind.STREET, fit, Precision.BROAD, lines=lines
            )


def _streets(gazetteer: Gazetteer, text: str) -> list[tuple[Street, Fit]]:
    found = gazetteer.streets(words_of(text)).items()
    return sorted(found, key=lambda each: (each[1], len(each[0].name), each[0].name))[:MAX_STREETS]


def _addresses(street: Street, fit: Fit, number: int, letter: str) -> Iterator[Match]:
    label = f"{number}{letter}"
    name, kind = f"{label} {street.name}", PlaceKind.ADDRESS
    for part in street.parts:
        same = [each for each in part.houses if each.number == number]
        for house in [each for each in same if each.label.upper() == label] or same:
            yield Match(name, house.point, kind, fit, city=house.city, postcode=house.postcode)
        if same:
            continue
        if neighbors := _neighbors(part.houses, number):
            below, above = neighbors
            share = (number - below.number) / (above.number - below.number)
            north, east = (
                a + (b - a) * share for a, b in zip(below.point, above.point, strict=True)
            )
            is_close = meters_between(below.point, above.point) <= CLOSE_NEIGHBORS
            note = f"Estimated between numbers {below.label} and {above.label}."
            precision = Precision.CLOSE if is_close else Precision.ROUGH
            yield Match(name, (north, east), kind, fit, precision, note, below.city)
        elif part.houses:
            house = min(part.houses, key=lambda each: abs(each.number - number))
            note = f"Number {label} is not on the map. This is the nearest that is, {house.label}."
            yield Match(name, house.point, kind, fit, Precision.ROUGH, note, house.city)
        else:
            note = "The map has no house numbers here. This is the middle of the street."
            yield Match(name, part.middle, kind, fit, Precision.UNKNOWN, note)


def _neighbors(houses: list[House], number: int) -> tuple[House, House] | None:
    """Return the houses on either side of a number, from its own side of the street if possible."""
    pairs = []
    for side in ([each for each in houses if each.number % 2 == number % 2], houses):
        below = max((each for each in side if each.number < number), default=None)
        above = min((each for each in side if each.number > number), default=None)
        if below and above and (gap := meters_between(below.point, above.point)) <= FAR_NEIGHBORS:
            pairs.append((max(gap, CLOSE_NEIGHBORS), (below, above)))
    return min(pairs, key=lambda each: each[0])[1] if pairs else None


def intersections(gazetteer: Gazetteer, text: str) -> Iterator[Match]:
    text = CORNER.sub("", text)
    # A name can have "and" in it, so each one is tried as the divider.
    for divider in list(CROSSING.finditer(text))[:3]:
        sides = (
            _streets(gazetteer, text[: divider.start()]),
            _streets(gazetteer, text[divider.end() :]),
        )
        for (one, one_fit), (other, other_fit) in product(*sides):
            if one is other:
                continue
            name, fit = f"{one.name} & {other.name}", max(one_fit, other_fit)
            corners = _corners(one, other)
            is_bridge = not corners and fit < Fit.SIMILAR
            for point in _overpasses(one, other) if is_bridge else corners:
                note = "One passes over the other." if is_bridge else ""
                yield Match(name, point, PlaceKind.INTERSECTION, fit, note=note)


def _corners(one: Street, other: Street) -> list[Point]:
    shared = set(one.node_ids).intersection(other.node_ids)
    # Two names for one road share every point, and do not cross.
    if len(shared) > 50:
        return []
    return _grouped(one.point(one.node_ids.index(each)) for each in sorted(shared))


def _overpasses(one: Street, other: Street) -> list[Point]:
    import shapely

    crossed = shapely.get_parts(shapely.intersection(one.shape(), other.shape()))
    return _grouped(
        (each.y, each.x)
        for each in crossed
        if isinstance(each, shapely.Point) and not each.is_empty
    )


def _grouped(points: Iterable[Point]) -> list[Point]:
    """Divided roads meet at several points, which are one intersection."""
    groups: dict[Point, list[Point]] = defaultdict(list)
    for point in points:
        near = (each for each in groups if meters_between(each, point) <= SAME_PLACE)
        groups[next(near, point)].append(point)
    return [
        (sum(north for north, _ in each) / len(each), sum(east for _, east in each) / len(each))
        for each in groups.values()
    ]
