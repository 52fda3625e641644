"""Placing names so that none covers another."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator
from hashlib import sha256
from math import atan2, degrees, dist
from typing import Any

import numpy as np
import shapely

from agencies.streets.basemap import style, svg
from agencies.streets.basemap.frame import Frame, Shapes
from agencies.streets.basemap.sources import Drawn
from agencies.streets.basemap.style import TextStyle
from core.geometry import Box

LINE_CHARACTERS, MAX_LINES = 18, 3
# In pixels: the side of the squares in which space is taken, and the gap between repeated names.
# A tile is a whole number of squares wide.
CELL, REPEAT_GAP = 4, 260
# Where along a road to try its name, as shares of the room that there is.
POSITIONS = (0.5, 0.3, 0.7, 0.1, 0.9)
MAX_STREET_NAMES = 400
ABBREVIATIONS = {
    **{"Street": "St", "Avenue": "Ave", "Road": "Rd", "Boulevard": "Blvd", "Drive": "Dr"},
    **{"Lane": "Ln", "Court": "Ct", "Place": "Pl", "Highway": "Hwy", "Parkway": "Pkwy"},
}
DIRECTIONS = {"North": "N", "South": "S", "East": "E", "West": "W"}

Point = tuple[float, float]


def text_width(words: str, look: TextStyle) -> float:
    """Estimate generously, because the reader's own font is used."""
    ems = sum(
        0.3 if each in " iljtfr.,'I" else 1 if each > "\u2e80" else 0.7 if each.isupper() else 0.57
        for each in words
    )
    return ems * look.size * (1.06 if look.weight else 1)


def abbreviated(name: str) -> str:
    """Shorten "East Pratt Street" to "E Pratt St", and "North Avenue" only to "North Ave"."""
    words = name.split()
    if len(words) > 1:
        words[-1] = ABBREVIATIONS.get(words[-1], words[-1])
    if len(words) > 2:
        words[0] = DIRECTIONS.get(words[0], words[0])
    return " ".join(words)


class Labels:
    """The labels of one map. Add the most important first."""

    def __init__(self, frame: Frame, colors: dict[str, str]) -> None:
        self.frame, self.colors = frame, colors
        self._taken: set[tuple[int, int]] = set()
        self._placed: dict[str, list[Point]] = defaultdict(list)
        self._marks: list[str] = []
        self._texts: dict[TextStyle, list[str]] = defaultdict(list)

    def as_svg(self) -> str:
        groups = [
            svg.element(
                "g",
                "".join(texts),
                font_size=look.size,
                font_weight=look.weight,
                font_style="italic" if look.is_italic else None,
                fill=self.colors[look.color],
                stroke=self.colors["halo"],
                stroke_opacity=0.55 if look.color == "water text" else None,
                stroke_width=2.6,
            )
            for look, texts in self._texts.items()
        ]
        return "".join(self._marks + groups)

    def reserve(self, box: Box) -> None:
        self._taken |= _cells(box)

    def add_text(self, words: str, at: Point, look: TextStyle) -> bool:
        """Center words on a point, if there is room for them on the map."""
        box = _text_box(words, at, look)
        if fits := self._take(box):
            self._write(words, at, look)
        return fits

    def add_places(self, places: Drawn, *, across_edges: bool) -> None:
        """Name the places. On a tile, a name can run across the edge.

        The next tile must then come to the same decision. So a name gives way to any more
        important one that it would touch, even if that one has given way in turn.
        """
        candidates = sorted(
            (item.min_zoom, item.name, point.x, point.y, item.kind) for item, point in places
        )
        wanted: set[tuple[int, int]] = set()
        for _, name, x, y, kind in candidates:
            look = style.PLACE_TEXT.get(kind, style.LANDMARK_TEXT)
            box = _text_box(name, (x, y), look)
            cells = _cells(box)
            if wanted.isdisjoint(cells) if across_edges else self._take(box):
                self._taken |= cells
                if shapely.box(*box).intersects(shapely.box(*self.frame.pixel_box())):
                    self._write(name, (x, y), look)
            wanted |= cells

    def add_route_numbers(self, roads: Drawn) -> None:
        routes: dict[tuple[int, str], list[Shapes]] = defaultdict(list)
        for item, line in roads:
            if item.ref and item.min_zoom <= min(self.frame.zoom - 1, 9):
                routes[item.min_zoom, item.ref.split(";")[0][:10]].append(line)
        look = TextStyle(9.5, "text", 600)
        for (_, ref), lines in sorted(routes.items()):
            width = text_width(ref, look) + 7
            for line in self._stretches(lines, 50)[:2]:
                for x, y in _points_along(line, np.array(POSITIONS) * line.length):
                    box = x - width / 2, y - 7.5, x + width / 2, y + 7.5
                    if self._is_new(ref, (x, y)) and self._take(box):
                        self._placed[ref].append((x, y))
                        colors = {"fill": self.colors["halo"], "stroke": self.colors["railroad"]}
                        sign = {"x": box[0], "y": box[1], "width": width, "height": 15, "rx": 3}
                        self._marks.append(svg.element("rect", "", **sign, **colors))
                        self._write(ref, (x, y), look)

    def add_line_names(self, roads: Drawn, shapes: Drawn) -> None:
        named: dict[tuple[int, str, TextStyle], list[Shapes]] = defaultdict(list)
        for item, line in roads:
            rank = style.ROAD_RANKS[item.kind]
            if item.name and self.frame.zoom >= style.ROAD_STYLES[rank].named_from:
                look = style.STREET_TEXT._replace(size=10 if self.frame.zoom < 16 else 11.5)
                named[-rank, abbreviated(item.name), look].append(line)
        for item, line in shapes:
            if item.name and item.kind in ("river", "stream"):
                named[-item.min_zoom // 3, item.name, style.WATER_TEXT].append(line)
        for (_, name, look), lines in sorted(named.items())[:MAX_STREET_NAMES]:
            width = text_width(name, look)
            for line in self._stretches(lines, width + 8)[:3]:
                for position in POSITIONS:
                    self._follow(line, position * (line.length - width), width, name, look)

    def add_arrows(self, roads: Drawn) -> None:
        """Show which way the one-way streets run."""
        lines = [line for item, line in roads if item.is_one_way and item.min_zoom <= 12]
        for line in self._stretches(lines, 40, directed=True):
            for along in np.arange(20, line.length - 10, 130):
                (x, y), (to_x, to_y) = _points_along(line, [along, along + 2])
                if self._take((x - 4, y - 4, x + 4, y + 4)):
                    turn = degrees(atan2(to_y - y, to_x - x))
                    arrow = svg.element(
                        "path",
                        d="M-5 0H5L2-2M5 0L2 2",
                        fill="none",
                        stroke=self.colors["faint text"],
                        transform=f"translate({x:.1f} {y:.1f})rotate({turn:.0f})",
                    )
                    self._marks.append(arrow)

    def _stretches(self, lines: list[Shapes], length: float, directed: bool = False) -> list[Any]:
        """Return the unbroken parts of these lines that are on the map, the longest first."""
        if shapely.length(lines).sum() < length:
            return []
        merged = shapely.line_merge(shapely.multilinestrings(lines), directed=directed)
        parts = shapely.get_parts(shapely.clip_by_rect(merged, *self.frame.pixel_box(-6)))
        return sorted(parts[shapely.length(parts) >= length], key=shapely.length, reverse=True)

    def _follow(self, line: Shapes, start: float, width: float, name: str, look: TextStyle) -> None:
        """Write a name along a line, unless the line bends too sharply there."""
        points = _points_along(line, np.linspace(start, start + width, 2 * int(width / 12) + 3))
        first, middle, last = points[0], points[len(points) // 2], points[-1]
        cells = {each for x, y in points for each in _cells((x - 4, y - 4, x + 4, y + 4))}
        is_clear = self._is_new(name, middle) and self._taken.isdisjoint(cells)
        if not is_clear or dist(first, last) < 0.95 * width:
            return
        self._taken |= cells
        self._placed[name].append(middle)
        (x0, y0), (x, y), (x1, y1) = sorted([first, last])[0], middle, sorted([first, last])[1]
        words, drop = svg.text(name), look.size * 0.33
        if dist(middle, ((x0 + x1) / 2, (y0 + y1) / 2)) < 1.5:
            move = f"translate({x:.1f} {y:.1f})rotate({degrees(atan2(y1 - y0, x1 - x0)):.1f})"
            self._texts[look].append(svg.element("text", words, y=drop, transform=move))
            return
        # The curve passes through all three points.
        curve = f"M{x0:.1f} {y0:.1f}Q{2 * x - (x0 + x1) / 2:.1f} {2 * y - (y0 + y1) / 2:.1f} "
        curve += f"{x1:.1f} {y1:.1f}"
        key = f"t{sha256(curve.encode()).hexdigest()[:8]}"
        self._marks.append(svg.element("defs", svg.element("path", id=key, d=curve)))
        lowered = svg.element("tspan", words, dy=drop)
        along = svg.element("textPath", lowered, href=f"#{key}", startOffset="50%")
        self._texts[look].append(svg.element("text", along))

    def _is_new(self, name: str, at: Point) -> bool:
        return all(dist(at, other) > REPEAT_GAP for other in self._placed[name])

    def _take(self, box: Box) -> bool:
        is_inside = min(box[:2]) >= 0 and box[2] <= self.frame.width and box[3] <= self.frame.height
        if fits := is_inside and self._taken.isdisjoint(_cells(box)):
            self.reserve(box)
        return fits

    def _write(self, words: str, at: Point, look: TextStyle) -> None:
        x, y = round(at[0], 1), round(at[1], 1)
        if look.has_dot:
            self._texts[look].append(svg.element("circle", cx=x, cy=y, r=2.5))
        self._texts[look] += [
            svg.element("text", svg.text(line), x=x, y=round(y + drop + look.size * 0.34, 1))
            for line, drop in _lines(words, look)
        ]


def _lines(words: str, look: TextStyle) -> Iterator[tuple[str, float]]:
    """Yield each line of a label, with how far its middle is below the point that it names."""
    words = words.upper() if look.is_capitals else words
    lines = textwrap.wrap(words, LINE_CHARACTERS, max_lines=MAX_LINES, placeholder="…") or [""]
    first = 0.9 if look.has_dot else (1 - len(lines)) / 2
    for count, line in enumerate(lines):
        yield line, (first + count) * look.size * 1.15


def _text_box(words: str, at: Point, look: TextStyle) -> Box:
    lines, drops = zip(*_lines(words, look), strict=True)
    half, (x, y) = max(text_width(each, look) for each in lines) / 2 + 2, at
    top = -3 if look.has_dot else drops[0] - look.size / 2
    return x - half, y + top, x + half, y + drops[-1] + look.size / 2


def _cells(box: Box) -> set[tuple[int, int]]:
    left, top, right, bottom = (int(side // CELL) for side in box)
    return {(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)}


def _points_along(line: Shapes, distances: Any) -> list[Point]:
    points = shapely.get_coordinates(shapely.line_interpolate_point(line, distances))
    return [(x, y) for x, y in points.tolist()]
