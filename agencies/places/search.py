"""Finds the place that someone has typed."""

import re
from dataclasses import dataclass
from enum import StrEnum

from agencies.places.coordinates import format_point, read_coordinates, read_grid_reference


class PlaceKind(StrEnum):
    ADDRESS = "address"
    INTERSECTION = "intersection"
    STREET = "street"
    LANDMARK = "landmark"
    COORDINATES = "coordinates"
    GRID = "grid"


@dataclass(frozen=True)
class Place:
    name: str
    latitude: float
    longitude: float
    kind: PlaceKind
    # The point is the place that was asked for, and not an estimate or a suggestion.
    is_exact: bool = True
    # How the point was estimated, or what tells it from others of the same name.
    note: str = ""
    # The text can mean no other place, and the point is close enough to use without asking.
    is_certain: bool = False


def find_places(text: str, *, limit: int = 10) -> list[Place]:
    """Return the places that the text may mean, the likeliest first. Nothing is stored."""
    # A place field writes a point from the map after the words, in parentheses.
    ending = re.search(r"\(([^()]*)\)\s*$", text)
    if point := read_coordinates(text) or (ending and read_coordinates(ending[1])):
        return [Place(format_point(*point), *point, PlaceKind.COORDINATES, is_certain=True)]
    if reference := read_grid_reference(text):
        return [Place(reference[0], *reference[1], PlaceKind.GRID, is_certain=True)]
    return []


def locate_place(text: str) -> Place | None:
    """Return the place that the text means, if there is no doubt."""
    return next((each for each in find_places(text, limit=1) if each.is_certain), None)
