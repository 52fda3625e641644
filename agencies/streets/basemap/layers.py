"""Drawing the ground, the water and the roads."""

from collections import defaultdict
from collections.abc import Iterator
from hashlib import sha256

import numpy as np

from agencies.streets.basemap import style
from agencies.streets.basemap.frame import Frame, Shapes
from agencies.streets.basemap.sources import Drawn
from agencies.streets.basemap.svg import UNITS, area_data, element, line_data

# In pixels. A narrower road is one plain line, with no edges.
MIN_EDGED_WIDTH = 1.3


def draw_ground(frame: Frame, shapes: Drawn, colors: dict[str, str], tolerance: float) -> str:
    by_kind: dict[str, list[Shapes]] = defaultdict(list)
    for item, shape in shapes:
        by_kind[item.kind].append(shape)
    paths = [
        element("path", d=data, fill=colors[color])
        for kind, color in style.GROUND.items()
        if kind in by_kind and (data := area_data(frame, by_kind[kind], tolerance))
    ]
    paths += [
        element(
            "path",
            d=data,
            stroke=colors[color],
            stroke_width=float(np.interp(frame.zoom, style.ZOOMS, widths)) * UNITS,
            stroke_dasharray=dashes,
        )
        for kind, (color, widths, dashes) in style.LINES.items()
        if kind in by_kind and (data := line_data(frame, by_kind[kind], tolerance))
    ]
    return "".join(paths)


def draw_roads(frame: Frame, roads: Drawn, colors: dict[str, str], tolerance: float) -> str:
    levels: dict[int, dict[int, list[Shapes]]] = defaultdict(lambda: defaultdict(list))
    for item, line in roads:
        # From far away, a bridge is not told apart from the road that leads to it.
        level = item.level if frame.zoom >= 14 else min(item.level, 0)
        levels[level][style.ROAD_RANKS[item.kind]].append(line)
    return "".join(
        element(
            "g",
            "".join(_level(frame, levels[level], colors, tolerance)),
            opacity=0.45 if level < 0 else None,
            stroke_linecap="butt" if level else None,
        )
        for level in sorted(levels)
    )


def _level(
    frame: Frame, ranks: dict[int, list[Shapes]], colors: dict[str, str], tolerance: float
) -> Iterator[str]:
    """Yield all the edges before any surface, so that roads join where they meet."""
    surfaces = []
    for rank, lines in sorted(ranks.items()):
        road = style.ROAD_STYLES[rank]
        if not (data := line_data(frame, lines, tolerance)):
            continue
        width, surface, edge = road.width(frame.zoom), colors[road.color], f"{road.color} edge"
        if width < MIN_EDGED_WIDTH:
            # White would not show on the land with no edge around it.
            color = colors[edge] if surface == "#ffffff" else surface
            yield element("path", d=data, stroke=color, stroke_width=width * UNITS)
            continue
        # Two maps on one page can share an id only if they share the path too.
        name = f"r{sha256(data.encode()).hexdigest()[:8]}"
        yield element("defs", element("path", id=name, d=data))
        outer = width + (1.1 if frame.zoom < 15 else 1.6)
        yield element("use", href=f"#{name}", stroke=colors[edge], stroke_width=outer * UNITS)
        surfaces.append(element("use", href=f"#{name}", stroke=surface, stroke_width=width * UNITS))
    yield from surfaces
