"""The map's symbols, after those that ICS maps use. The console and the printed plan share them."""

from dataclasses import dataclass
from html import escape

COLORS = {
    "blue": "#1450c8",
    "red": "#c4242f",
    "black": "#161a22",
    "green": "#14702f",
    "yellow": "#9a5b00",
    "gray": "#565e6c",
}
# Each fits a square of 24 units around the origin.
OUTLINES = {
    "circle": "M-11 0a11 11 0 1 0 22 0a11 11 0 1 0-22 0z",
    "square": "M-10-10h20v20h-20z",
    "diamond": "M0-12 12 0 0 12-12 0z",
    "house": "M0-12 11-4v15h-22v-15z",
    "triangle": "M0-11 12 10h-24z",
    "hexagon": "M-6-10.5h12L12 0 6 10.5h-12L-12 0z",
}


@dataclass(frozen=True)
class Symbol:
    label: str
    color: str
    # A line or an area has no outline of its own to draw at a point.
    outline: str = ""
    letters: str = ""
    # Path data to fill inside the outline, in place of letters.
    figure: str = ""
    is_solid: bool = False
    is_dashed: bool = False

    @property
    def markup(self) -> str:
        """SVG elements around the origin, styled only by attributes."""
        if not self.outline:
            return ""
        color = COLORS[self.color]
        fill, ink = (color, "#fff") if self.is_solid else ("#fff", color)
        drawn = (
            f'<path d="{OUTLINES[self.outline]}" fill="{fill}" stroke="{ink}" stroke-width="1.8"/>'
        )
        if self.figure:
            drawn += f'<path d="{self.figure}" fill="{ink}"/>'
        if self.letters:
            size = {1: 14, 2: 10.5, 3: 9}.get(len(self.letters), 7.5)
            drop = size * 0.35 + {"triangle": 3, "house": 2}.get(self.outline, 0)
            drawn += (
                f'<text y="{drop:.1f}" font-size="{size}" font-weight="700" text-anchor="middle" '
                f'fill="{ink}">{escape(self.letters)}</text>'
            )
        return drawn


def _facility(label: str, letters: str) -> Symbol:
    return Symbol(label, "blue", "circle", letters)


CROSS = "M-2.5-7h5v4.5H7v5H2.5V7h-5V2.5H-7v-5h4.5z"
PERIMETER = Symbol("Perimeter", "red")
COMMAND_POST = Symbol("Command post", "blue", "square", figure="M10-10v20h-20z")
HAZARD = Symbol("Hazard", "red", "triangle", "!", is_solid=True)
ELEMENT_AREA = Symbol("Division or other assigned area", "blue", is_dashed=True)
DIVISION_BREAK = Symbol("Division break", "black", "square", ")(")
BRANCH_BREAK = Symbol("Branch break", "black", "square", "][")
ELEMENT = Symbol("Division, group or unit", "black", "square", "( )")

# By the position of the element's leader.
FACILITIES = {
    "staging_manager": _facility("Staging area", "S"),
    "base_manager": _facility("Base", "B"),
    "camp_manager": _facility("Camp", "C"),
    "helibase_manager": _facility("Helibase", "H"),
    "helispot_manager": Symbol("Helispot", "blue", "circle", is_solid=True),
    "rehab_manager": _facility("Rehab", "Re"),
    "treatment_area_manager": Symbol("Treatment area", "blue", "circle", figure=CROSS),
    "morgue_manager": _facility("Morgue", "M"),
}
# By the feature's kind, which supplies the label.
FEATURES = {
    "drop_point": Symbol("", "blue", "circle", "DP", is_solid=True),
    "water_source": _facility("", "W"),
    "medical": Symbol("", "blue", "square", figure=CROSS, is_solid=True),
    "safety_zone": Symbol("", "green", "diamond", "S"),
    "lookout": Symbol("", "black", "triangle", "L"),
    "repeater": _facility("", "R"),
    "traffic_control": Symbol("", "black", "hexagon", "TC"),
    "decontamination": Symbol("", "yellow", "square", "D"),
    "origin": Symbol("", "red", "circle", "X"),
    "spot_fire": Symbol("", "red", "circle", figure="M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z"),
    "last_seen": Symbol("", "red", "circle", "PLS"),
    "other_point": Symbol("", "gray", "diamond", is_solid=True),
    "completed_line": Symbol("", "black"),
    "planned_line": Symbol("", "black", is_dashed=True),
    "uncontrolled_edge": Symbol("", "red"),
    "escape_route": Symbol("", "green", is_dashed=True),
    "other_line": Symbol("", "gray"),
    "hot_zone": Symbol("", "red", is_dashed=True),
    "warm_zone": Symbol("", "yellow", is_dashed=True),
    "search_area": Symbol("", "green"),
    "other_area": Symbol("", "gray"),
}
