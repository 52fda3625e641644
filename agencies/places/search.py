"""Finds the place that someone has typed."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from agencies.jurisdictions.states import POSTAL_CODES, STATES
from agencies.places.coordinates import Point, format_point, read_coordinates, read_grid_reference
from agencies.places.gazetteer import Fit, Gazetteer, current_gazetteer, meters_between
from agencies.places.matching import SAME_PLACE, Match, PlaceKind, Precision, matches, whole_streets
from agencies.places.words import words_of
from agencies.streets.queries import loaded_areas
from core.folding import fold_text
from core.problems import Invalid

STATE = "|".join([*POSTAL_CODES.values(), *(name for name, _ in STATES.values())]).lower()
REMARK = re.compile(r"\(([^()]*)\)\s*$")
UNIT = re.compile(
    r"[,\s]+(?:(?:apt|apartment|unit|suite|ste|floor|room|lot)\b\.?\s*#?|#)\s*(?:\w*\d[\w-]*|[a-z]\b)"
)
COUNTRY = re.compile(r"[,\s]+(?:usa?|u\.s\.(?:a\.?)?|united states(?: of america)?)$")
ZIP_CODE = re.compile(r"[,\s]+(\d{5})(?:-\d{4})?$")
ENDING_STATE = re.compile(rf"[,\s]+(?:{STATE})\.?$")
MAX_CITY_WORDS = 3
# No name is this long. What is longer is a description, and is not searched.
MAX_LENGTH = 200
# Only this many matches are compared with one another.
MAX_COMPARED = 60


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


class Reading(NamedTuple):
    """Text divided into a place and what says where to look for it."""

    place: str
    city: str = ""
    postcode: str = ""


def find_places(text: str, *, limit: int = 10) -> list[Place]:
    """Return the places that the text may mean, the likeliest first. Nothing is stored."""
    # A place field writes a point from the map after the words, in parentheses.
    remark = REMARK.search(text)
    if point := read_coordinates(text) or (remark and read_coordinates(remark[1])):
        return _at_coordinates(point)[:limit]
    if reference := read_grid_reference(text, _middle_of_streets):
        return [Place(reference[0], *reference[1], PlaceKind.GRID, is_certain=True)]
    if not (gazetteer := current_gazetteer()):
        return []
    best = _best_reading(gazetteer, text)
    is_certain = bool(best) and _is_certain(best)
    return [
        _as_place(gazetteer, *each, is_certain=is_certain and each is best[0])
        for each in best[:limit]
    ]


def has_written_point(text: str) -> bool:
    """Whether the text holds a latitude and longitude, and so needs no streets to place it."""
    remark = REMARK.search(text)
    return bool(read_coordinates(text) or (remark and read_coordinates(remark[1])))


def locate_place(text: str) -> Place | None:
    """Return the place that the text means, if there is no doubt."""
    return next((each for each in find_places(text, limit=1) if each.is_certain), None)


def require_point(text: str, *, field: str) -> Point:
    """Return the point that the text means, or refuse it with the places that it might mean."""
    # Here, two plain numbers can only be coordinates.
    if point := read_coordinates(f"lat {text}") or read_coordinates(text):
        return point
    found = find_places(text, limit=3)
    if not (found and found[0].is_certain):
        hints = [f"{each.name}{each.note and f' ({each.note})'}" for each in found]
        raise _not_found(text, "place", hints, field)
    return found[0].latitude, found[0].longitude


def require_street(text: str, *, field: str) -> tuple[str, list[list[list[float]]]]:
    """Return the name and the lines of the one street that the text means."""
    if not (gazetteer := current_gazetteer()):
        raise Invalid("No streets are loaded, so pick the ends on the map.", field=field)
    found = _best_reading(gazetteer, text, streets_only=True)
    fitting = [each for is_out, each in found if not is_out and each.fit < Fit.SIMILAR]
    best = [each for each in fitting if each.fit == fitting[0].fit]

    def label(match: Match) -> str:
        return ", ".join(filter(None, [match.name, gazetteer.town_near(match.point)]))

    if len(set(map(label, best))) != 1:
        raise _not_found(text, "street", [label(each) for _, each in found[:3]], field)
    return best[0].name, [line for each in best for line in each.lines()]


def _not_found(text: str, kind: str, hints: list[str], field: str) -> Invalid:
    if not hints:
        return Invalid(f"No {kind} matches “{text}”.", field=field)
    return Invalid(
        f"“{text}” is not clearly one {kind}. Did you mean {' or '.join(hints)}?", field=field
    )


def _best_reading(
    gazetteer: Gazetteer, text: str, *, streets_only: bool = False
) -> list[tuple[bool, Match]]:
    text = fold_text(REMARK.sub("", text)).strip(" ,.")
    best: list[tuple[bool, Match]] = []
    for reading in _readings(gazetteer, text) if 1 < len(text) <= MAX_LENGTH else ():
        matched = (whole_streets if streets_only else matches)(gazetteer, reading.place)
        found = _ranked(gazetteer, reading, matched)
        if streets_only:
            found = [each for each in found if each[1].lines()]
        if found and (not best or _rank(found[0])[:2] < _rank(best[0])[:2]):
            best = found
        if best and _rank(best[0])[:2] == (False, False):
            break
    return best


def _at_coordinates(point: Point) -> list[Place]:
    """Radios and CAD screens drop the minus sign of a western longitude."""
    as_typed, western = point, (point[0], -point[1])
    is_doubtful = 17 < point[0] < 72 and 64 < point[1] < 125 and not _is_on_streets(point)
    typed = Place(
        format_point(*as_typed), *as_typed, PlaceKind.COORDINATES, is_certain=not is_doubtful
    )
    if not is_doubtful:
        return [typed]
    note = "Read as a western longitude."
    mirrored = Place(format_point(*western), *western, PlaceKind.COORDINATES, False, note)
    return [mirrored, typed] if _is_on_streets(western) else [typed, mirrored]


def _is_on_streets(point: Point) -> bool:
    north, east = point
    return any(e.south <= north <= e.north and e.west <= east <= e.east for e in loaded_areas())


def _middle_of_streets() -> Point | None:
    return next((((e.south + e.north) / 2, (e.west + e.east) / 2) for e in loaded_areas()), None)


def _readings(gazetteer: Gazetteer, text: str) -> Iterator[Reading]:
    """Yield the whole text, and then less and less of it. "Ct" is a court before it is a state."""
    text = COUNTRY.sub("", UNIT.sub("", text))
    found = ZIP_CODE.search(text)
    postcode, text = (found[1], text[: found.start()]) if found else ("", text)
    for rest in dict.fromkeys([text, ENDING_STATE.sub("", text)]):
        yield Reading(rest, "", postcode)
        words = rest.split()
        for count in range(1, min(MAX_CITY_WORDS + 1, len(words))):
            if words_of(city := " ".join(words[-count:])) in gazetteer.localities:
                yield Reading(" ".join(words[:-count]).rstrip(","), city, postcode)
    first, *others = map(str.strip, rest.split(","))
    if others:
        # A county says no more than the loaded streets do.
        city = "" if others[-1].endswith((" county", " parish")) else others[-1]
        # A building's name can come before its address.
        if others[0][:1].isdigit():
            yield Reading(others[0], city if others[1:] else "", postcode)
        yield Reading(first, city, postcode)


def _ranked(
    gazetteer: Gazetteer, reading: Reading, matched: Iterable[Match]
) -> list[tuple[bool, Match]]:
    """Return each place once, with whether it is outside the city or ZIP code that was given."""
    likeliest = sorted(matched, key=lambda each: _rank((False, each)))
    found = likeliest[:MAX_COMPARED]
    named = [each for each in found if _is_addressed_to(each, reading)]
    distinct: list[tuple[bool, Match]] = []
    for each in found:
        twins = (other for _, other in distinct if _is_same_place(each, other))
        if not any(twins):
            # An address that names the city itself outranks its namesake in the next town.
            is_outranked = each not in named and any(o.name == each.name for o in named)
            is_near = gazetteer.is_in(each.point, reading.city, reading.postcode)
            distinct.append((is_outranked or not is_near, each))
    return sorted(distinct, key=_rank)


def _is_addressed_to(match: Match, reading: Reading) -> bool:
    if reading.postcode and match.postcode:
        return reading.postcode == match.postcode
    return bool(reading.city) and words_of(reading.city) == words_of(match.city)


def _is_same_place(one: Match, other: Match) -> bool:
    is_alike = one.kind == other.kind and (one.name == other.name or one.kind != PlaceKind.LANDMARK)
    reach = SAME_PLACE if one.name == other.name else 10
    return is_alike and meters_between(one.point, other.point) <= reach


def _rank(found: tuple[bool, Match]) -> tuple[bool, bool, int, int, int, str]:
    is_elsewhere, match = found
    precision = Precision.EXACT if match.precision is Precision.BROAD else match.precision
    return match.fit is Fit.SIMILAR, is_elsewhere, precision, match.fit, len(match.name), match.name


def _is_certain(found: list[tuple[bool, Match]]) -> bool:
    """A rival counts even if the map lacks the house number there, because maps lack many."""
    (is_elsewhere, first), *others = found
    if is_elsewhere or first.fit is Fit.SIMILAR or first.precision > Precision.CLOSE:
        return False
    worst_rival = Fit.SIMILAR if first.fit is Fit.LENGTHENED else first.fit
    return not any(each.fit <= worst_rival and not is_out for is_out, each in others)


def _as_place(gazetteer: Gazetteer, is_elsewhere: bool, match: Match, *, is_certain: bool) -> Place:
    town = match.city or gazetteer.town_near(match.point)
    notes = [match.note]
    if town and town != match.name:
        notes.append(f"{'In' if match.city else 'Near'} {town}.")
    if is_elsewhere:
        notes.append("It may not be in the city or ZIP code that was given.")
    is_estimate = match.precision not in {Precision.EXACT, Precision.BROAD}
    return Place(
        f"{match.name} (approximate)" if match.precision >= Precision.ROUGH else match.name,
        round(match.point[0], 7),
        round(match.point[1], 7),
        match.kind,
        is_exact=not (is_estimate or is_elsewhere or match.fit is Fit.SIMILAR),
        note=" ".join(filter(None, notes)),
        is_certain=is_certain,
    )
