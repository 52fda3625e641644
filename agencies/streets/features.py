"""What is kept of an OpenStreetMap extract, and how it is packed for the database.

Each feature is stored as an array of its fields. Add a field only at the end, with a default.
"""

import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import orjson

# West, south, east, north. The reader runs without Django, which `core.geometry` needs.
Box = tuple[float, float, float, float]


def boxes_overlap(one: Box, other: Box, margin: float = 0) -> bool:
    return (
        one[0] - margin <= other[2]
        and one[1] - margin <= other[3]
        and other[0] - margin <= one[2]
        and other[1] - margin <= one[3]
    )


def enclosing(boxes: list[Box]) -> Box:
    wests, souths, easts, norths = zip(*boxes, strict=True)
    return min(wests), min(souths), max(easts), max(norths)


class Road(NamedTuple):
    """A way that a vehicle can use. Two roads meet where they share a node."""

    osm_id: int
    name: str
    # Its route numbers, such as "I 95;US 40".
    ref: str
    other_names: list[str]
    # OpenStreetMap's class, such as "motorway_link", "residential" or "service".
    highway: str
    # If so, traffic runs from the first node to the last.
    is_one_way: bool
    # "public", "destination", "private", "emergency" or "no".
    access: str
    speed_kph: float | None
    is_tunnel: bool
    is_bridge: bool
    # The kind of service road, such as "alley" or "parking_aisle".
    service: str
    # Whether the file lacked some of its nodes. There can then be several pieces with one id.
    is_partial: bool
    node_ids: list[int]
    longitudes: list[float]
    latitudes: list[float]

    @property
    def box(self) -> Box:
        return min(self.longitudes), min(self.latitudes), max(self.longitudes), max(self.latitudes)


class Address(NamedTuple):
    # Such as "n42" for a node, "w42" for a way or "r42" for a relation.
    osm_id: str
    number: str
    street: str
    city: str
    postcode: str
    longitude: float
    latitude: float

    @property
    def box(self) -> Box:
        return self.longitude, self.latitude, self.longitude, self.latitude


class Place(NamedTuple):
    """A named settlement or landmark."""

    osm_id: str
    name: str
    other_names: list[str]
    # OpenStreetMap's key and value, such as "place" and "town", or "amenity" and "school".
    category: str
    kind: str
    # Its number and street, if it has them.
    address: str
    longitude: float
    latitude: float

    @property
    def box(self) -> Box:
        return self.longitude, self.latitude, self.longitude, self.latitude


class Shape(NamedTuple):
    """Something that is only drawn, such as a lake, a park, a building or a railroad."""

    kind: str
    name: str
    # Hexadecimal WKB.
    geometry: str


Feature = Road | Address | Place | Shape
LAYERS: dict[type[Feature], str] = {
    Road: "roads",
    Address: "addresses",
    Place: "places",
    Shape: "shapes",
}


def pack(features: Sequence[Feature]) -> bytes:
    return zlib.compress(orjson.dumps(features, default=tuple), 3)


def unpack(data: bytes | memoryview) -> list[list[Any]]:
    rows: list[list[Any]] = orjson.loads(zlib.decompress(data))
    return rows
