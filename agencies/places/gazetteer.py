"""An index of the loaded streets, addresses and landmarks by name. Each process builds its own."""

import re
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import IntEnum
from functools import cache
from itertools import islice, product
from math import cos, hypot, radians
from sys import intern
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from agencies.places.coordinates import Point
from agencies.places.words import StreetName, Words, words_of
from agencies.streets import queries
from agencies.streets.derived import Derived

if TYPE_CHECKING:
    from shapely import MultiLineString

T = TypeVar("T")

METERS_PER_DEGREE = 111_195
# How far from its center, in meters, a place can be and still go by a settlement's name.
TOWN_REACH = {"city": 20_000, "town": 8000, "village": 5000, "borough": 5000, "hamlet": 3000}
TOWN_REACH |= {"suburb": 3000, "neighbourhood": 1500}
# The same, from a known address that has a city or a ZIP code.
ADDRESS_REACH = 4000
# The side of a grid cell in degrees: about a mile. A street's parts lie in cells that do not touch.
CELL = 0.015
# The names that begin with a few letters are many, and the first of them are enough to suggest.
MAX_COMPLETIONS = 200


def meters_between(one: Point, other: Point) -> float:
    across = (other[1] - one[1]) * cos(radians(one[0]))
    return hypot(other[0] - one[0], across) * METERS_PER_DEGREE


class Fit(IntEnum):
    """How well a name fits what was typed. A lower one is better."""

    WHOLE = 0
    # The text leaves out the direction or the suffix, or uses one of the road's other names.
    SHORTENED = 1
    # The text has a direction or a suffix that the name does not have at all.
    LENGTHENED = 2
    # The text has another direction or suffix, is unfinished, or is misspelled.
    SIMILAR = 3


class House(NamedTuple):
    number: int
    # The number as it is written, such as 12B.
    label: str
    point: Point
    city: str
    postcode: str


class Part(NamedTuple):
    middle: Point
    roads: list[range]
    houses: list[House]


def _cell_of(point: Point) -> tuple[int, int]:
    return int(point[0] // CELL), int(point[1] // CELL)


@dataclass(eq=False)
class Street:
    """All the roads and addresses that have one name, which can be in several towns."""

    name: str
    # Its roads' points, end to end, and the index at which each road ends.
    node_ids: "array[int]" = field(default_factory=lambda: array("q"))
    latitudes: "array[float]" = field(default_factory=lambda: array("d"))
    longitudes: "array[float]" = field(default_factory=lambda: array("d"))
    ends: list[int] = field(default_factory=list)
    houses: list[House] = field(default_factory=list)
    # The separate streets that share this name, such as each town's Main Street.
    parts: list[Part] = field(default_factory=list)

    def point(self, index: int) -> Point:
        return self.latitudes[index], self.longitudes[index]

    def roads(self) -> Iterator[range]:
        return map(range, [0, *self.ends[:-1]], self.ends)

    def lines(self, roads: Iterable[range]) -> list[list[list[float]]]:
        """Return some of its roads as GeoJSON coordinates."""
        return [[[self.longitudes[n], self.latitudes[n]] for n in each] for each in roads]

    def shape(self) -> "MultiLineString":
        import shapely

        return shapely.MultiLineString(self.lines(self.roads()))

    def find_parts(self) -> list[Part]:
        houses, roads, joined = defaultdict(list), defaultdict(list), defaultdict(set)
        for house in self.houses:
            houses[_cell_of(house.point)].append(house)
        for road in self.roads():
            start = _cell_of(self.point(road[0]))
            roads[start].append(road)
            for cell in {_cell_of(self.point(each)) for each in road}:
                joined[start].add(cell)
                joined[cell].add(start)
        left, parts = {*houses, *joined}, []
        while left:
            cells = [min(left)]
            left.remove(cells[0])
            for row, column in cells:
                around = product(range(row - 1, row + 2), range(column - 1, column + 2))
                reached = left & joined[row, column].union(around)
                cells += sorted(reached)
                left -= reached
            own_roads = [each for cell in cells for each in roads[cell]]
            own_houses = [each for cell in cells for each in houses[cell]]
            points = [self.point(index) for each in own_roads for index in each]
            parts.append(
                Part(_middle(points or [e.point for e in own_houses]), own_roads, own_houses)
            )
        return parts


def _middle(points: list[Point]) -> Point:
    north, east = ((min(axis) + max(axis)) / 2 for axis in zip(*points, strict=True))
    return min(points, key=lambda each: abs(each[0] - north) + abs(each[1] - east))


class WordIndex(Generic[T]):
    """Finds the things whose names have some words, of which the last may be unfinished."""

    def __init__(self, names: Iterable[tuple[Words, T]]) -> None:
        self._having: dict[str, list[tuple[Words, T]]] = defaultdict(list)
        for entry in names:
            for word in set(entry[0]):
                self._having[word].append(entry)
        self._words = sorted(self._having)

    def having(self, words: Words) -> list[tuple[Words, T]]:
        *whole, last = words
        if whole:
            entries = min((self._having.get(each, []) for each in whole), key=len)
        else:
            begun = islice(self._beginning(last), MAX_COMPLETIONS)
            entries = [entry for each in begun for entry in self._having[each]]
        return [
            (name, thing)
            for name, thing in entries
            if all(each in name for each in whole) and any(each.startswith(last) for each in name)
        ]

    def like(self, words: Words) -> list[tuple[Words, T]]:
        """Return what has the words, or else what has them with one of them respelled."""
        if found := self.having(words):
            return found
        for place, word in enumerate(words):
            if word not in self._having and len(word) > 3 and word.isalpha():
                alike = [e for e in self._beginning(word[0]) if abs(len(e) - len(word)) < 2]
                for each in get_close_matches(word, alike, cutoff=0.79):
                    found += self.having((*words[:place], each, *words[place + 1 :]))
                break
        return found

    def _beginning(self, letters: str) -> Iterator[str]:
        start, end = (bisect_left(self._words, each) for each in (letters, f"{letters}\uffff"))
        return iter(self._words[start:end])


class Gazetteer:
    def __init__(self) -> None:
        # A name comes up once for every house and every block.
        words = cache(words_of)
        self._streets: dict[Words, Street] = {}
        names: dict[tuple[Words, Street], Fit] = {}

        def street_named(name: str) -> Street:
            if (street := self._streets.get(words(name))) is None:
                street = self._streets[words(name)] = Street(name)
                names[words(name), street] = Fit.WHOLE
            return street

        for road in queries.roads():
            # "Fort McHenry Tunnel (Bore 2)" is part of the Fort McHenry Tunnel.
            name = road.name.partition(" (")[0]
            for each in dict.fromkeys(filter(words, [name, *road.ref.split(";")])):
                street = street_named(each.strip())
                street.node_ids.extend(road.node_ids)
                street.latitudes.extend(road.latitudes)
                street.longitudes.extend(road.longitudes)
                street.ends.append(len(street.node_ids))
            for alias in filter(words, [road.name, *road.other_names] if words(name) else ()):
                names.setdefault((words(alias), self._streets[words(name)]), Fit.SHORTENED)
        # Each city, ZIP code and ZIP prefix has points within it, and how far it reaches from each.
        self.localities: dict[Words, dict[Point, int]] = defaultdict(dict)
        marked = set()
        for address in queries.addresses():
            if words(address.street) and (digits := re.match(r"\d{1,9}", address.number)):
                point, city = (address.latitude, address.longitude), intern(address.city)
                house = House(
                    int(digits[0]), address.number, point, city, intern(address.postcode[:5])
                )
                street_named(address.street).houses.append(house)
                if (mark := (city, house.postcode, _cell_of(point))) not in marked:
                    marked.add(mark)
                    for each in filter(None, [city, house.postcode, house.postcode[:3]]):
                        self.localities[words(each)][point] = ADDRESS_REACH

        for street in self._streets.values():
            street.parts = street.find_parts()

        self._by_core: dict[Words, list[tuple[StreetName, Street, Fit]]] = defaultdict(list)
        for (name_words, street), fit in names.items():
            for reading in StreetName.readings(name_words):
                self._by_core[reading.core].append((reading, street, fit))
        self._street_words = WordIndex(names)
        landmarks = list(queries.places())
        self.landmarks = WordIndex(
            (words(name), each) for each in landmarks for name in [each.name, *each.other_names]
        )
        self._towns = [
            (each.name, (each.latitude, each.longitude), TOWN_REACH[each.kind])
            for each in landmarks
            if each.category == "place" and each.kind in TOWN_REACH
        ]
        for name, point, reach in self._towns:
            self.localities[words(name)][point] = reach
        self._has_postcodes = any(each[1] for each in marked)
        self._has_cities = bool(self._towns) or any(each[0] for each in marked)

    def is_in(self, point: Point, city: str, postcode: str) -> bool:
        """Return whether a point may be in a city and a ZIP code, as far as the map can tell."""
        names = [words_of(city)] if city and self._has_cities else []
        if postcode and self._has_postcodes:
            names.append((postcode,) if (postcode,) in self.localities else (postcode[:3],))
        return all(
            any(meters_between(point, at) <= reach for at, reach in marks.items())
            for marks in (self.localities.get(name, {}) for name in names)
        )

    def town_near(self, point: Point) -> str:
        near = [(meters_between(point, at) / reach, name) for name, at, reach in self._towns]
        return min((each for each in near if each[0] <= 1), default=(0, ""))[1]

    def streets(self, words: Words) -> dict[Street, Fit]:
        """Return the streets that the words may mean."""
        found: dict[Street, Fit] = {}
        for typed in StreetName.readings(words):
            for name, street, least in self._by_core.get(typed.core, ()):
                fit = max(least, *map(_fit_of_part, typed[::2], name[::2]))
                found[street] = min(fit, found.get(street, fit))
        if words and not found:
            return dict.fromkeys((each for _, each in self._street_words.like(words)), Fit.SIMILAR)
        return found


def _fit_of_part(typed: str, actual: str) -> Fit:
    if typed == actual:
        return Fit.WHOLE
    return Fit.SHORTENED if not typed else Fit.LENGTHENED if not actual else Fit.SIMILAR


current_gazetteer = Derived(Gazetteer)
