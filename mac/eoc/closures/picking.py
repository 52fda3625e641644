"""Finds the stretch of road that someone has named or clicked."""

from collections.abc import Sequence
from typing import NamedTuple

from agencies.inventory.travel import current_router
from agencies.places.coordinates import format_point
from agencies.places.search import locate_place, require_point, require_street
from core.geometry import GeoJSON
from core.problems import Invalid
from core.wording import listed

MAX_NAME_LENGTH = 200


class Stretch(NamedTuple):
    name: str
    geometry: GeoJSON


def pick_stretch(street: str = "", points: Sequence[str] = ()) -> Stretch:
    """Return a whole street, or the road through some points, which may be its cross streets."""
    if not points:
        if not street:
            raise Invalid(
                "Name the street, or pick its ends on the map.", code="required", field="points"
            )
        return _stretch(*require_street(street, field="street"))
    corners = [locate_place(f"{street} & {each}") if street else None for each in points]
    spots = [
        (corner.latitude, corner.longitude) if corner else require_point(each, field="points")
        for each, corner in zip(points, corners, strict=True)
    ]
    unnamed = f"Road at {format_point(*spots[0])}"
    if router := current_router():
        from agencies.roads.stretches import is_on_streets, stretch_through

        if all(is_on_streets(router.network, each) for each in spots):
            along = next((each.name.partition(" & ")[0] for each in corners if each), "")
            lines, names = stretch_through(router.network, spots, along)
            name = listed(names, 3) if names else street or unnamed
            if len(corners) == 2 and all(corners):
                ends = (each.name.partition(" & ")[2] for each in corners if each)
                name = f"{name}, from {' to '.join(ends)}"
            return _stretch(name, [each.tolist() for each in lines])
        if all(map(router.covers, spots)):
            raise Invalid(
                "One of the points is not on a road.",
                field="points",
                next_step="Zoom in, and pick the road itself.",
            )
    # With no streets to follow, the line shows on the map and goes straight from point to point.
    if len(set(spots)) < 2:
        raise Invalid("No streets are loaded there, so pick both ends.", field="points")
    return _stretch(street or unnamed, [[[east, north] for north, east in spots]])


def _stretch(name: str, lines: list[list[list[float]]]) -> Stretch:
    return Stretch(name[:MAX_NAME_LENGTH], {"type": "MultiLineString", "coordinates": lines})
