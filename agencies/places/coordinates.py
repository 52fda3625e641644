"""Reads latitude and longitude in their usual spellings, and US National Grid references."""

import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass

from core.geometry import distance_km

# A latitude and a longitude.
Point = tuple[float, float]

LABELS = re.compile(r"\b(?:(lat)(?:itude)?|(lon)(?:g|gitude)?|(lng))(?![a-z])\.?\s*[:=]?")
SPELLINGS = [
    (re.compile(r"^(?:geo:|gps:?|@)"), ""),
    (re.compile("[\u2010-\u2015\u2212]"), "-"),
    (re.compile("''|[\u2032\u2019]{2}|[\u2033\u201c\u201d]|(?<![a-z])sec(?:onds?|s)?\\b"), '"'),
    (re.compile("[\u2032\u2018\u2019\u00b4`]|(?<![a-z])min(?:utes?|s)?\\b"), "'"),
    (re.compile("[\u00ba\u02da*]|(?<![a-z])deg(?:rees?)?\\b|(?<=\\d)d(?![a-z])"), "°"),
    (re.compile(r"(?<![a-z])([ns])o[ru]th\b|(?<![a-z])([ew])[ae]st\b"), r"\1\2"),
    (re.compile(r"[()\[\]]"), " "),
    # Pilots and dispatch systems write 39-17-12 and 39:17:12.
    (re.compile(r"(?<![\d.])(\d{1,3})[-:](\d{1,2})(?:[-:](?=\d))?"), r"\1°\2_"),
    (re.compile(r"_(?=\.\d)"), ""),
    (re.compile(r"_"), " "),
    (re.compile(r"^\s*(-?\d+),(\d+)[;\s]+(-?\d+),(\d+)\s*$"), r"\1.\2 \3.\4"),
]
NUMBER = r"\d{1,3}(?:\.\d+)?"
ANGLE = re.compile(
    rf"""\s*(?P<before>[nsew])?\s*(?P<sign>[-+])?\s*(?P<degrees>{NUMBER})
    (?:(?:\s*°\s*|\s+)(?P<minutes>{NUMBER})(?:(?:\s*'\s*|\s+)(?P<seconds>{NUMBER}))?)?
    \s*[°'"]?\s*(?P<after>[nsew])?\s*""",
    re.VERBOSE,
)
BETWEEN_ANGLES = re.compile(r"[,;/]|\s+|(?<=[nsew\"'°])|(?=[nsew-])")
GRID = re.compile(
    r"(?:usng|mgrs)?:?\s*(?:(\d{1,2})\s*([c-hj-np-x]))?\s*([a-hj-np-z][a-hj-np-v])\s*(\d+)(?:\s+(\d+))?"
)
MAX_LENGTH = 100
# A reference with no zone is not believed if it is farther away than this.
LOCAL_KM = 150


@dataclass(frozen=True)
class Angle:
    degrees: float
    # One of n, s, e and w, if it was given.
    hemisphere: str
    parts: int


def format_point(latitude: float, longitude: float) -> str:
    return f"{latitude:.5f}, {longitude:.5f}"


def read_coordinates(text: str) -> Point | None:
    """Return the point that the text spells, if it spells exactly one."""
    text = text.lower().strip()
    if len(text) > MAX_LENGTH or re.fullmatch(r"\d+(-\d+)+", text):
        return None
    labels = ["lat" if found[1] else "lon" for found in LABELS.finditer(text)]
    text = LABELS.sub(" ", text)
    for pattern, replacement in SPELLINGS:
        text = pattern.sub(replacement, text)
    # Two plain whole numbers are more likely a route and an exit, or a house and a street.
    if not labels and not re.search(r"[.°]|,\s*-|[ns].*[ew]|[ew].*[ns]", text):
        return None
    readings = set()
    for gap in BETWEEN_ANGLES.finditer(text):
        first, second = _read_angle(text[: gap.start()]), _read_angle(text[gap.end() :])
        if not (first and second) or first.parts != second.parts:
            continue
        if (
            {first.hemisphere} & {"e", "w"}
            or {second.hemisphere} & {"n", "s"}
            or labels == ["lon", "lat"]
        ):
            first, second = second, first
        is_pair = first.hemisphere in "ns" and second.hemisphere in "ew"
        if is_pair and abs(first.degrees) <= 90 and abs(second.degrees) <= 180:
            hemispheres = bool(first.hemisphere) + bool(second.hemisphere)
            readings.add((hemispheres, (round(first.degrees, 7), round(second.degrees, 7))))
    best = [point for count, point in readings if count == max(readings)[0]]
    return best[0] if len(best) == 1 else None


def _read_angle(text: str) -> Angle | None:
    found = ANGLE.fullmatch(text)
    if not found or (found["before"] and found["after"]):
        return None
    parts = [each for each in found.group("degrees", "minutes", "seconds") if each]
    if any("." in each for each in parts[:-1]) or any(float(each) >= 60 for each in parts[1:]):
        return None
    hemisphere = found["before"] or found["after"] or ""
    if found["sign"] == "-" and hemisphere in {"n", "e"}:
        return None
    size = sum(float(each) / 60**place for place, each in enumerate(parts))
    is_negative = found["sign"] == "-" or hemisphere in {"s", "w"}
    return Angle(-size if is_negative else size, hemisphere, len(parts))


def read_grid_reference(
    text: str, local_point: Callable[[], Point | None]
) -> tuple[str, Point] | None:
    """Return a reference in its standard spelling, and the middle of the square that it names.

    Crews leave out the grid zone, such as 18S, when it is the one that `local_point` is in.
    """
    found = GRID.fullmatch(text.lower().strip())
    if not found or (found[5] and len(found[4]) != len(found[5])):
        return None
    digits, square = found[4] + (found[5] or ""), found[3].upper()
    size = len(digits) // 2
    # With no zone, a short one could be a highway, such as US 1234.
    if len(digits) % 2 or not (1 if found[1] else 3) <= size <= 5:
        return None
    near = None if found[1] else local_point()
    if not (found[1] or near):
        return None
    import mgrs

    grid, east, north = mgrs.MGRS(), digits[:size], digits[size:]
    zone = grid.toMGRS(*near)[:3] if near else f"{int(found[1]):02}{found[2].upper()}"
    middle = "".join(f"{each}5000"[:5] for each in (east, north))
    try:
        # The library only warns of a square that is not in the zone's band of latitude.
        with warnings.catch_warnings(action="ignore"):
            latitude, longitude = grid.toLatLon(f"{zone}{square}{middle}")
    except mgrs.core.MGRSError:
        return None
    band_south = "CDEFGHJKLMNPQRSTUVWX".find(zone[2]) * 8 - 80
    if not band_south - 0.5 <= latitude <= band_south + (12.5 if zone[2] == "X" else 8.5):
        return None
    if near and distance_km(*near, latitude, longitude) > LOCAL_KM:
        return None
    return f"{zone.lstrip('0')} {square} {east} {north}", (round(latitude, 6), round(longitude, 6))
