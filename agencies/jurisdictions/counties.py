"""The counties of the United States, from the Census Bureau's 2016 outlines in `plotly-geo`."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from agencies.jurisdictions.states import POSTAL_CODES, STATES
from core.folding import fold_text
from core.geometry import GeoJSON, as_shape, read_area
from core.problems import Invalid

if TYPE_CHECKING:
    import shapefile

# What follows the name, by the Census Bureau's code for the legal description.
SUFFIXES = {
    "03": "City and Borough",
    "04": "Borough",
    "05": "Census Area",
    "06": "County",
    "07": "District",
    "10": "Island",
    "12": "Municipality",
    "13": "Municipio",
    "15": "Parish",
    "25": "City",
}
# Alaska divided Valdez-Cordova in 2019. Connecticut's planning regions have had county codes since
# 2022, and its eight counties stay listed because weather alerts still use them.
DIVIDED = {"02261"}
ADDED_SINCE = {
    "02063": "Chugach Census Area",
    "02066": "Copper River Census Area",
    "09110": "Capitol Planning Region",
    "09120": "Greater Bridgeport Planning Region",
    "09130": "Lower Connecticut River Valley Planning Region",
    "09140": "Naugatuck Valley Planning Region",
    "09150": "Northeastern Connecticut Planning Region",
    "09160": "Northwest Hills Planning Region",
    "09170": "South Central Connecticut Planning Region",
    "09180": "Southeastern Connecticut Planning Region",
    "09190": "Western Connecticut Planning Region",
}
FORMER_NAMES = {
    "02063": "Valdez-Cordova",
    "02066": "Valdez-Cordova",
    "02158": "Wade Hampton",
    "46102": "Shannon",
}
SPELLINGS = {"saint": "st", "sainte": "ste"}
# The two data sets draw a shared border differently, so a smaller share of an area is noise.
MIN_ZONE_SHARE = 0.03
SAMPLES_ACROSS = 40


@dataclass(frozen=True)
class County:
    """A county, or what takes its place, such as a parish, a borough or an independent city."""

    code: str
    name: str
    is_city: bool = False
    # Its position in the shapefile. One that was formed since 2016 has no outline.
    row: int | None = None

    @property
    def state_code(self) -> str:
        return self.code[:2]

    @property
    def state(self) -> str:
        return STATES[self.state_code][0]

    @property
    def has_boundary(self) -> bool:
        return self.row is not None

    @property
    def boundary(self) -> GeoJSON | None:
        if self.row is None:
            return None
        with _open_shapefile() as reader:
            return read_area(reader.shape(self.row).__geo_interface__, field="county").geometry

    @property
    def time_zones(self) -> list[str]:
        return _time_zones_of(self)


@cache
def all_counties() -> dict[str, County]:
    counties = {code: County(code, name) for code, name in ADDED_SINCE.items()}
    with _open_shapefile() as reader:
        for row, record in enumerate(reader.iterRecords(fields=["GEOID", "NAME", "LSAD"])):
            code, name, description = map(str, record)
            if code not in DIVIDED:
                name = f"{name} {SUFFIXES.get(description, '')}".strip()
                counties[code] = County(code, name, description == "25", row)
    return counties


def get_county(code: str) -> County:
    if county := all_counties().get(code.zfill(5)):
        return county
    raise Invalid(
        f"No county has the FIPS code {code}.",
        field="county",
        next_step="Search for the county by name, or enter the place yourself.",
    )


def find_counties(text: str) -> list[County]:
    """Search by name, state and FIPS code. The closest names come first."""
    wanted = _words(text)
    if not wanted:
        return []
    ranked = []
    for county, name, others in _index():
        joined = "".join(name)
        # Comparing without the spaces finds DeKalb from "De Kalb", and La Salle from "LaSalle".
        leading = max(n for n in range(len(wanted) + 1) if joined.startswith("".join(wanted[:n])))
        known = [*name, *others]
        if all(any(each.startswith(word) for each in known) for word in wanted[leading:]):
            inexact = sum(word not in known for word in wanted)
            ranked.append(((not leading, inexact, len(name), county.name, county.state), county))
    return [county for _, county in sorted(ranked, key=lambda pair: pair[0])]


def outlines_in_state(state_code: str) -> GeoJSON | None:
    """Return rough outlines of a state's counties, as a guide for drawing a boundary."""
    counties = (each for each in all_counties().values() if each.state_code == state_code)
    shapes = [as_shape(boundary) for each in counties if (boundary := each.boundary)]
    # The Aleutians cross the 180th meridian, and would stretch the map around the world.
    rough = [each.simplify(0.005).__geo_interface__ for each in shapes if each.bounds[2] < 0]
    return {"type": "GeometryCollection", "geometries": rough} if rough else None


def time_zones_in(boundary: GeoJSON) -> list[str]:
    """Return the time zones of an area, starting with the one that covers the most of it."""
    import numpy as np
    import shapely
    from tzfpy import get_tz

    shape = as_shape(boundary)
    west, south, east, north = shape.bounds
    across, up = np.linspace(west, east, SAMPLES_ACROSS), np.linspace(south, north, SAMPLES_ACROSS)
    grid = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
    inside = grid[shapely.contains_xy(shape, grid)]
    if len(inside) < SAMPLES_ACROSS:
        # The grid falls between scattered islands.
        inside = shapely.get_coordinates(shapely.point_on_surface(shapely.get_parts(shape)))
    counts = Counter(get_tz(longitude, latitude) for longitude, latitude in inside)
    by_clock: dict[object, str] = {}
    for zone, count in counts.most_common():
        # The open sea has zones such as Etc/GMT+5, which nobody ashore keeps.
        if zone and not zone.startswith("Etc/") and count >= len(inside) * MIN_ZONE_SHARE:
            by_clock.setdefault(_offsets(zone), zone)
    return list(by_clock.values())


@cache
def _time_zones_of(county: County) -> list[str]:
    boundary = county.boundary
    zones = time_zones_in(boundary) if boundary else []
    # County offices keep the state's time, even if most of the area is tribal land that does not.
    if state_zone := STATES[county.state_code][1]:
        return [state_zone, *(each for each in zones if _offsets(each) != _offsets(state_zone))]
    # Alaska is the only state with several zones and a county that has no outline.
    return zones or ["America/Anchorage"]


def _offsets(zone: str) -> object:
    year = datetime.now(ZoneInfo(zone)).year
    return tuple(datetime(year, month, 1, tzinfo=ZoneInfo(zone)).utcoffset() for month in (1, 7))


@cache
def _index() -> list[tuple[County, list[str], list[str]]]:
    """Return each county, with the words of its name and the other words that find it."""
    index = []
    for code, county in all_counties().items():
        others = [code, county.state, POSTAL_CODES[county.state_code], FORMER_NAMES.get(code, "")]
        index.append((county, _words(county.name), _words(" ".join(others))))
    return index


def _words(text: str) -> list[str]:
    words = re.findall(r"\w+", fold_text(text).replace("'", ""))
    return [SPELLINGS.get(word, word) for word in words if word not in {"of", "the"}]


def _open_shapefile() -> "shapefile.Reader":
    import shapefile

    path = files("_plotly_geo") / "package_data" / "cb_2016_us_county_500k.shp"
    return shapefile.Reader(str(path))
