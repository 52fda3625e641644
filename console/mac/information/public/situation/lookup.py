"""Answers "Is my address under an order?". When in doubt, it says so, and never says "safe"."""

import re
from dataclasses import dataclass, field
from math import cos, radians
from typing import TYPE_CHECKING, Any
from uuid import UUID

from django.db.models import QuerySet

from agencies.jurisdictions.sketch import MILES_PER_DEGREE
from agencies.places.matching import PlaceKind
from agencies.places.search import Place, find_places, locate_place
from agencies.streets.loading.served import served_boundaries
from agencies.streets.queries import streets_version
from console.mac.information.public.caching import for_this_edition
from console.mac.information.public.situation.current import Area, Situation
from core.folding import fold_text
from core.geometry import as_shape, overlapping
from core.problems import Problem
from mac.information.evacuation.models import EvacuationZone
from mac.information.evacuation.shapes import share_ground

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

MAX_LENGTH, MAX_CHOICES = 200, 6
# A map can put a house on the wrong side of a line, and an estimate can be farther off.
NEAR_MILES, NEAR_AN_ESTIMATE_MILES = 0.1, 0.3
TOWN = re.compile(r"\b(?:In|Near) (.+?)\.(?: It may|$)")


@dataclass(frozen=True)
class Choice:
    """One of the places that the text may mean."""

    value: str
    name: str
    town: str = ""
    is_zone: bool = False
    is_estimate: bool = False


@dataclass(frozen=True)
class Answer:
    # The key of its words in the translations.
    outcome: str
    # The place or the zone that was checked, as the map names it.
    subject: str = ""
    is_zone: bool = False
    # The zones that the place lies in.
    zones: list[str] = field(default_factory=list)
    is_estimate: bool = False
    covering: list[Area] = field(default_factory=list)
    # What is in force close to the place, or over a part of the zone.
    nearby: list[Area] = field(default_factory=list)
    # What is in force in an area that only its words describe.
    unmapped: list[Area] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)


def look_up(situation: Situation, text: str, choice: str = "") -> Answer:
    """`choice` is the value of one of the choices that the same text was answered with."""
    if not text.strip():
        return Answer("empty")
    if len(text) > MAX_LENGTH:
        return Answer("not_found")
    zones, places = _zones_named(situation, text), _places(text)
    # A zone may be named for a street or a town that reaches beyond it.
    has_namesake = any(e.is_certain or _zone_key(_name(e)) == _zone_key(text) for e in places)
    for id, name in zones.items():
        is_ordered = any(each.id == id and each.says_to_leave for each in situation.areas)
        is_clear = len(zones) == 1 and (is_ordered or not has_namesake)
        if choice == str(id) or (is_clear and not choice):
            return _for_zone(situation, id, name)
    for place in places:
        if choice == _value(place) or (place.is_certain and not (zones or choice)):
            return _for_place(situation, _confirmed(place))
    if zones or any(each.kind != PlaceKind.STREET for each in places):
        choices = [Choice(str(id), name, is_zone=True) for id, name in zones.items()]
        return Answer("choose", choices=choices + [_as_choice(each) for each in places])
    if places:
        return Answer("street_only", _name(places[0]))
    return Answer("not_found" if streets_version() else "no_streets")


def _places(text: str) -> list[Place]:
    try:
        return find_places(text, limit=MAX_CHOICES)
    except Problem:
        # The text looked like coordinates or a grid reference, and was not one.
        return []


def _value(place: Place) -> str:
    return f"{place.latitude},{place.longitude}"


def _name(place: Place) -> str:
    return place.name.removesuffix(" (approximate)")


def _as_choice(place: Place) -> Choice:
    """The search writes its notes in English, so only the town is taken from them."""
    town = TOWN.search(place.note)
    return Choice(
        _value(place), _name(place), town[1] if town else "", is_estimate=not place.is_exact
    )


def _confirmed(place: Place) -> Place:
    """A suggestion for a misspelled address is no longer in doubt once it is chosen."""
    again = None if place.is_certain else locate_place(place.name)
    return again if again and _value(again) == _value(place) else place


def _for_place(situation: Situation, place: Place) -> Answer:
    from shapely import Point, affinity

    if place.kind == PlaceKind.STREET:
        return Answer("street_only", _name(place))
    point = Point(place.longitude, place.latitude)
    is_estimate = not (place.is_exact and place.is_certain) or place.kind == PlaceKind.LANDMARK
    radius = (NEAR_AN_ESTIMATE_MILES if is_estimate else NEAR_MILES) / MILES_PER_DEGREE
    widening = 1 / max(cos(radians(place.latitude)), 0.1)
    around = affinity.scale(point.buffer(radius), widening, 1)
    candidates = _listed().filter(overlapping(point.bounds))
    covering = situation.at(place.latitude, place.longitude)
    names = {each.id: each.name for each in covering if each.is_zone}
    names |= {e.id: e.name for e in candidates if as_shape(e.geometry).intersects(point)}
    zones = sorted(names.values())
    nearby = [each for each in situation.mapped if around.intersects(each.shape)]
    territory = _served_outlines()
    if not (zones or any(each.intersects(point) for each in territory)):
        otherwise = "outside" if territory else "no_zone"
    else:
        # A rough guess at a house, or the middle of a town, cannot show that it is outside.
        is_guess = not place.is_certain and (place.kind == PlaceKind.LANDMARK or not place.is_exact)
        is_risky = is_guess and any(each.is_in_force for each in situation.areas)
        otherwise = "imprecise" if is_risky else "none"
    return Answer(
        **_judged(situation, covering, nearby, "near", otherwise),
        subject=_name(place),
        zones=zones,
        is_estimate=is_estimate,
    )


def _for_zone(situation: Situation, id: UUID, name: str) -> Answer:
    covering = [each for each in situation.mapped if each.id == id]
    # A zone that was redrawn or struck keeps the outline that its notice gave it.
    outlines = [each.shape for each in covering if each.shape is not None]
    outlines += [as_shape(each.geometry) for each in _listed().filter(id=id)]
    sharing = [
        area
        for area in situation.areas
        if area.shape is not None and any(share_ground(area.shape, each) for each in outlines)
    ]
    return Answer(
        **_judged(situation, covering, sharing, "partly", "none"), subject=name, is_zone=True
    )


def _judged(
    situation: Situation, covering: list[Area], close: list[Area], if_close: str, otherwise: str
) -> dict[str, Any]:
    in_force = [each for each in covering if each.is_in_force]
    # A neighbor under the same kind of notice adds nothing.
    levels = {each.level for each in in_force}
    nearby = [each for each in close if each.is_in_force and each.level not in levels]
    if in_force:
        outcome, covering = "covered", in_force
    elif nearby:
        outcome, covering = if_close, []
    elif situation.unmapped:
        outcome, covering = "unsure", []
    else:
        outcome = "covered" if covering and otherwise != "imprecise" else otherwise
    return {
        "outcome": outcome,
        "covering": covering if outcome == "covered" else [],
        "nearby": nearby,
        "unmapped": situation.unmapped,
    }


def _listed() -> QuerySet[EvacuationZone]:
    """Any commander can draw a zone, so the others are named only by an approved notice."""
    return EvacuationZone.objects.filter(is_listed=True)


def _zones_named(situation: Situation, text: str) -> dict[UUID, str]:
    key = _zone_key(text)
    published = {e.id: e.name for e in situation.areas if e.is_zone and _zone_key(e.name) == key}
    return _zone_names().get(key, {}) | published


def _zone_key(name: str) -> str:
    """ "Zone A-07", "a7" and "zona A 7" are the same, but "1-12" and "11-2" are not."""
    words = re.findall(r"\d+|[^\W\d_]+", fold_text(name))
    kept = [each for each in words if each not in {"zone", "zona"}] or words
    return " ".join(each.lstrip("0") or "0" for each in kept)


@for_this_edition
def _zone_names() -> dict[str, dict[UUID, str]]:
    names: dict[str, dict[UUID, str]] = {}
    for id, name, code in _listed().values_list("id", "name", "code"):
        # A code that is a plain number is only a row of the file that was imported.
        for key in filter(None, map(_zone_key, [name, "" if code.isdecimal() else code])):
            names.setdefault(key, {})[id] = name
    return names


@for_this_edition
def _served_outlines() -> list["BaseGeometry"]:
    return [as_shape(each.geometry) for each in served_boundaries()]
