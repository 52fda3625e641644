"""The map's colors and widths. They are quiet, so that what is drawn over them stands out."""

from typing import NamedTuple

import numpy as np

from agencies.streets.maps import Theme

FONTS = "Source Sans Pro,Segoe UI,Roboto,Helvetica,Arial,sans-serif"

# Each color in the light theme, and in the dark.
_COLORS = {
    "land": ("#f4f2ec", "#1a1f27"),
    "town": ("#eae7e0", "#20262f"),
    "industry": ("#e8e5e6", "#22252f"),
    "campus": ("#f3e9d8", "#28282d"),
    "forest": ("#d8e6cc", "#1b2a26"),
    "park": ("#cfe5c0", "#1d3128"),
    "sand": ("#f3ead0", "#2a2a27"),
    "water": ("#a8cfe9", "#173c5c"),
    "building": ("#dcd7ce", "#2a313c"),
    "railroad": ("#bcb8b4", "#424955"),
    "path": ("#c6beb0", "#3d4653"),
    "runway": ("#d3d2d8", "#353c48"),
    "freeway": ("#f7c277", "#86704b"),
    "freeway edge": ("#d59c4f", "#14181e"),
    "highway": ("#fde9ad", "#625d50"),
    "highway edge": ("#d9bf7a", "#14181e"),
    "main road": ("#ffffff", "#4b5463"),
    "main road edge": ("#b7b0a2", "#14181e"),
    "street": ("#ffffff", "#39414e"),
    "street edge": ("#cdc7bb", "#161a21"),
    "boundary": ("#8d7fa3", "#8f86ad"),
    "text": ("#262b33", "#e4e8ef"),
    "street text": ("#474c55", "#bcc4d0"),
    "faint text": ("#676b74", "#98a1af"),
    "water text": ("#2c628c", "#7fb2dc"),
    "park text": ("#3a6b38", "#86b892"),
    "safety text": ("#a23a43", "#e49aa0"),
    "halo": ("#fdfcf9", "#171b22"),
}
PALETTES: dict[Theme, dict[str, str]] = {
    "light": {name: pair[0] for name, pair in _COLORS.items()},
    "dark": {name: pair[1] for name, pair in _COLORS.items()},
}


class RoadStyle(NamedTuple):
    color: str
    # Its width in pixels at each of ZOOMS.
    widths: tuple[float, ...]
    # The zoom level at which its name appears.
    named_from: int

    def width(self, zoom: float) -> float:
        return float(np.interp(zoom, ZOOMS, self.widths))


ZOOMS = (7, 10, 12, 14, 16, 18)
_STREETS = ("unclassified", "residential", "living_street", "road")
_LINKS = ("primary_link", "secondary_link", "tertiary_link")
# From the least important, which is drawn first, to the most.
ROADS: dict[tuple[str, ...], RoadStyle] = {
    ("service", "track", "busway"): RoadStyle("street", (0, 0, 0, 0.7, 2.6, 7), 17),
    _STREETS: RoadStyle("street", (0, 0.4, 0.7, 2.2, 7, 16), 14),
    _LINKS: RoadStyle("main road", (0, 0, 0.8, 2, 5, 11), 17),
    ("motorway_link", "trunk_link"): RoadStyle("freeway", (0, 0, 0.8, 2, 5, 11), 17),
    ("tertiary",): RoadStyle("main road", (0, 0.8, 1.8, 3.8, 9, 19), 12),
    ("secondary",): RoadStyle("main road", (0.6, 1.5, 2.4, 4.4, 10, 21), 11),
    ("primary",): RoadStyle("highway", (0.8, 1.9, 2.8, 4.8, 10, 22), 11),
    ("motorway", "trunk"): RoadStyle("freeway", (1.4, 2.6, 3.4, 5.2, 10, 22), 12),
}
ROAD_RANKS = {kind: rank for rank, kinds in enumerate(ROADS) for kind in kinds}
ROAD_STYLES = list(ROADS.values())

# In the order of drawing, each with its color.
GROUND = {
    **{kind: kind for kind in ("town", "industry", "forest", "campus", "park", "sand", "water")},
    "pier": "land",
    "building": "building",
}
# Each kind of line, with its color, its widths at ZOOMS and its dashes.
LINES = {
    "stream": ("water", (0, 0, 0.6, 1, 2, 4), ""),
    "river": ("water", (0.8, 1.5, 2.2, 3.5, 6, 12), ""),
    "runway": ("runway", (0, 1, 3, 8, 24, 60), ""),
    "railroad": ("railroad", (0, 0, 0.5, 0.7, 1.1, 1.8), ""),
    "path": ("path", (0, 0, 0, 0.6, 1, 1.6), "10 10"),
}


class TextStyle(NamedTuple):
    size: float
    color: str
    weight: int | None = None
    is_italic: bool = False
    is_capitals: bool = False
    has_dot: bool = False


STREET_TEXT = TextStyle(11, "street text")
WATER_TEXT = TextStyle(12, "water text", is_italic=True)
LANDMARK_TEXT = TextStyle(10.5, "faint text", has_dot=True)
_DISTRICT = TextStyle(10, "faint text", 600, is_capitals=True)
PLACE_TEXT = {
    "city": TextStyle(17, "text", 600),
    "town": TextStyle(14, "text", 600),
    "village": TextStyle(12, "text", 600),
    "hamlet": TextStyle(11.5, "text"),
    "address": TextStyle(9, "faint text"),
    **dict.fromkeys(["suburb", "borough", "neighbourhood", "quarter"], _DISTRICT),
    **dict.fromkeys(["bay", "water", "reservoir"], WATER_TEXT),
    **dict.fromkeys(["park", "cemetery", "forest"], TextStyle(10.5, "park text", is_italic=True)),
    **dict.fromkeys(
        ["hospital", "fire_station", "police"], TextStyle(10.5, "safety text", has_dot=True)
    ),
}
