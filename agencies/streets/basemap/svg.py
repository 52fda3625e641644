"""Writing compact SVG. It is styled only by attributes, which every security policy allows."""

from html import escape

import numpy as np
import shapely

from agencies.streets.basemap.frame import Frame, Shapes
from agencies.streets.basemap.style import FONTS
from agencies.streets.extracts.tags import CONTROL_CHARACTERS

# Paths are written in whole numbers, at this many to a pixel.
UNITS = 4
# Shapes are cut this many pixels outside the map, so that the cut edges do not show.
BLEED = 16

Attribute = str | float | None


def element(name: str, content: str = "", **attributes: Attribute) -> str:
    """`content` is markup. An attribute that is None or "" is left out."""
    written = "".join(
        f' {key.replace("_", "-")}="{text(value) if isinstance(value, str) else number(value)}"'
        for key, value in attributes.items()
        if value is not None and value != ""
    )
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def text(words: str) -> str:
    return escape(CONTROL_CHARACTERS.sub(" ", words))


def number(value: float) -> str:
    return f"{round(value, 2):g}"


def document(frame: Frame, background: str, paths: str, labels: str, title: str = "") -> str:
    """`paths` are measured in UNITS, and `labels` in pixels."""
    content = element("rect", width=frame.width, height=frame.height, fill=background)
    content += element("g", paths, transform=f"scale({1 / UNITS})", fill="none")
    content += element("g", labels, font_family=FONTS, text_anchor="middle", paint_order="stroke")
    return element(
        "svg",
        content,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {frame.width} {frame.height}",
        width=frame.width,
        height=frame.height,
        stroke_linecap="round",
        stroke_linejoin="round",
        role="img" if title else None,
        aria_label=title,
    )


def line_data(frame: Frame, lines: Shapes, tolerance: float) -> str:
    merged = shapely.line_merge(shapely.multilinestrings(shapely.get_parts(lines)))
    simple = shapely.simplify(merged, tolerance, preserve_topology=False)
    return _path_data(shapely.get_parts(shapely.clip_by_rect(simple, *frame.pixel_box(BLEED))), "")


def area_data(frame: Frame, polygons: Shapes, tolerance: float) -> str:
    parts = shapely.get_parts(shapely.clip_by_rect(polygons, *frame.pixel_box(BLEED)))
    # With every outer ring running one way, overlapping areas do not cancel each other out.
    rings = shapely.get_rings(shapely.orient_polygons(parts))
    return _path_data(shapely.simplify(rings, tolerance), "z")


def _path_data(lines: Shapes, ending: str) -> str:
    points, owners = shapely.get_coordinates(lines, return_index=True)
    if not len(points):
        return ""
    steps = np.diff(np.rint(points * UNITS).astype(int), axis=0, prepend=[[0, 0]])
    starts = (2 * np.flatnonzero(np.diff(owners, prepend=-1))).tolist()
    numbers = list(map(str, steps.ravel().tolist()))
    # A ring's last point repeats its first, and closing the ring takes its place.
    spare = 2 if ending else 0
    return "".join(
        f"m{' '.join(numbers[start : stop - spare])}{ending}"
        for start, stop in zip(starts, [*starts[1:], len(numbers)], strict=True)
    ).replace(" -", "-")
