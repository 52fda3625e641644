"""A whole map in one picture: streets, jurisdictions, overlays, a scale and the credit."""

from collections.abc import Iterator, Sequence
from math import floor, log10

import shapely
from django.db.models import F

from agencies.jurisdictions.models import Boundary
from agencies.streets.basemap.drawing import TOLERANCE, draw_streets
from agencies.streets.basemap.frame import Frame, Shapes, to_world
from agencies.streets.basemap.labels import Labels, text_width
from agencies.streets.basemap.sources import gather
from agencies.streets.basemap.style import PALETTES, TextStyle
from agencies.streets.basemap.svg import UNITS, area_data, document, element, line_data, text
from agencies.streets.features import boxes_overlap, enclosing
from agencies.streets.loading.served import served_boundaries
from agencies.streets.maps import CREDIT, Overlay, Theme
from agencies.streets.models import StreetArea
from agencies.streets.queries import loaded_areas
from core.geometry import Box, as_shape, overlapping

MAX_BOUNDARIES = 60
FEET_PER_MILE = 5280
# Each attempt to fit a map in its bytes shows this many zoom levels less detail. The last has none.
DETAIL_STEPS = (0, 1, 2, 3, 5, 30)
OVERLAY_TEXT = TextStyle(12.5, "text", 700)
JURISDICTION_TEXT = TextStyle(11, "faint text", 600, is_capitals=True)
SMALL_PRINT = TextStyle(10, "street text")
POINT, POLYGON = 0, 2


def draw_picture(
    overlays: Sequence[Overlay],
    box: Box | None,
    size: tuple[int, int],
    theme: Theme,
    title: str,
    max_bytes: int,
) -> str | None:
    areas = loaded_areas()
    shaped = [(each, shape) for each in overlays if (shape := as_shape(each.geometry))]
    if not (frame := _choose_frame(box, [shape for _, shape in shaped], areas, size)):
        return None
    placed = [(each, frame.to_pixels(to_world(shape))) for each, shape in shaped]
    outlines = _outlines(frame)
    for step in DETAIL_STEPS:
        labels, tolerance = Labels(frame, PALETTES[theme]), TOLERANCE * (1 + min(step, 6))
        layers = gather(frame, areas, frame.zoom + 0.5 - step)
        furniture = _furniture(labels, is_credited=any(layers.values()))
        pins = "".join(_pins(labels, placed))
        _name_overlays(labels, placed)
        labels.add_places(layers["places"], across_edges=False)
        _name_jurisdictions(labels, outlines, has_streets=bool(layers["roads"]))
        paths = draw_streets(labels, layers, tolerance)
        paths += _boundary_lines(labels, outlines, tolerance)
        paths += "".join(_overlay_paths(frame, placed, tolerance))
        marks = labels.as_svg() + pins + furniture
        picture = document(frame, labels.colors["land"], paths, marks, title)
        if len(picture.encode()) <= max_bytes:
            break
    return picture


def _choose_frame(
    box: Box | None, shapes: list[Shapes], areas: list[StreetArea], size: tuple[int, int]
) -> Frame | None:
    if box:
        return Frame.around(box, size, share=1, max_zoom=18)
    if shapes:
        box = enclosing([each.bounds for each in shapes])
        # With no streets around it, a pin needs a wide view to show where it is.
        has_streets = any(boxes_overlap(box, area.box) for area in areas)
        return Frame.around(box, size, share=0.72, max_zoom=16 if has_streets else 13)
    boxes = [each.box for each in served_boundaries()] or [each.box for each in areas]
    return Frame.around(enclosing(boxes), size, share=0.94, max_zoom=16) if boxes else None


def _outlines(frame: Frame) -> list[tuple[str, Shapes]]:
    near = Boundary.objects.filter(overlapping(frame.degree_box()))
    near = near.order_by((F("west") - F("east")) * (F("north") - F("south")), "id")
    return [
        (name, frame.to_pixels(to_world(as_shape(geometry))))
        for name, geometry in near.values_list("jurisdiction__name", "geometry")[:MAX_BOUNDARIES]
    ]


def _boundary_lines(labels: Labels, outlines: list[tuple[str, Shapes]], tolerance: float) -> str:
    lines = [shape.boundary for _, shape in outlines]
    if not lines or not (data := line_data(labels.frame, lines, tolerance)):
        return ""
    return element("path", d=data, stroke=labels.colors["boundary"], stroke_width=1.2 * UNITS)


def _visible_part(frame: Frame, shape: Shapes) -> Shapes:
    return shapely.make_valid(shapely.clip_by_rect(shape, *frame.pixel_box()).simplify(2))


def _name_jurisdictions(
    labels: Labels, outlines: list[tuple[str, Shapes]], *, has_streets: bool
) -> None:
    frame = labels.frame
    for name, shape in outlines:
        seen = _visible_part(frame, shape).buffer(0)
        share = seen.area / frame.width / frame.height
        # Among streets, a name is useful only near the line where the jurisdiction ends.
        if share > 0.07 and not (has_streets and share > 0.98):
            x, y = shapely.maximum_inscribed_circle(seen, 4).coords[0]
            spots = [(x, y + drop) for drop in (0, 30, -30, frame.height / 4, -frame.height / 4)]
            any(
                labels.add_text(name, at, JURISDICTION_TEXT)
                for at in spots
                if shapely.contains_xy(seen, *at)
            )


def _parts(shape: Shapes, dimension: int) -> Shapes:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[shapely.get_dimensions(parts) == dimension]


def _overlay_paths(
    frame: Frame, placed: list[tuple[Overlay, Shapes]], tolerance: float
) -> Iterator[str]:
    """Yield the polygons first, so that none of them hides a line."""
    for draw, dimension, width in [(area_data, POLYGON, 2), (line_data, 1, 4)]:
        for overlay, shape in placed:
            if len(parts := _parts(shape, dimension)) and (data := draw(frame, parts, tolerance)):
                yield element(
                    "path",
                    d=data,
                    stroke=overlay.color,
                    stroke_width=width * UNITS,
                    stroke_dasharray="24 28" if overlay.is_dashed else None,
                    fill=overlay.color if dimension == POLYGON else None,
                    fill_opacity=overlay.opacity if dimension == POLYGON else None,
                )


def _pins(labels: Labels, placed: list[tuple[Overlay, Shapes]]) -> Iterator[str]:
    for overlay, shape in placed:
        radius = 12 if overlay.icon else 10 if overlay.symbol else 6.5
        for x, y in shapely.get_coordinates(_parts(shape, POINT)).round(1).tolist():
            if not shapely.contains_xy(shapely.box(*labels.frame.pixel_box(radius)), x, y):
                continue
            labels.reserve((x - radius, y - radius, x + radius, y + radius))
            if overlay.icon:
                yield element("g", overlay.icon, transform=f"translate({x} {y})")
                continue
            yield element(
                "circle", cx=x, cy=y, r=radius, fill=overlay.color, stroke="#fff", stroke_width=3.5
            )
            if symbol := text(overlay.symbol):
                yield element(
                    "text", symbol, x=x, y=y + 4, font_size=12, font_weight=700, fill="#fff"
                )


def _name_overlays(labels: Labels, placed: list[tuple[Overlay, Shapes]]) -> None:
    """Try each name on its shape, and then below, above and beside it."""
    for overlay, shape in placed:
        if overlay.label and (seen := _visible_part(labels.frame, shape)):
            x, y = seen.point_on_surface().coords[0]
            aside = min(text_width(overlay.label, OVERLAY_TEXT), 130) / 2 + 20
            spots = [(x, y + drop) for drop in (0, 20, -20, 24, -24, 32, -32, 40, -40)]
            spots += [(x + aside, y), (x - aside, y)]
            any(labels.add_text(overlay.label, at, OVERLAY_TEXT) for at in spots)


def _furniture(labels: Labels, *, is_credited: bool) -> str:
    """Return the scale, the north arrow and the credit."""
    frame, colors = labels.frame, labels.colors
    length, distance = _scale(frame)
    bottom, right = frame.height, frame.width
    labels.reserve((0, bottom - 28, length + 16, bottom))
    labels.reserve((right - 26, 0, right, 38))
    lines = f"M8 {bottom - 12}v4h{length:.1f}v-4M{right - 14} 34V20l-3 4m3-4l3 4"
    marks = element("path", d=lines, fill="none", stroke=colors["text"], stroke_width=1.2)
    words = element("text", distance, x=8 + length / 2, y=bottom - 13)
    words += element("text", "N", x=right - 14, y=16, font_weight=700)
    if is_credited:
        labels.reserve((right - text_width(CREDIT, SMALL_PRINT) - 6, bottom - 18, right, bottom))
        words += element("text", CREDIT, x=right - 5, y=bottom - 6, text_anchor="end")
    look = {"fill": colors[SMALL_PRINT.color], "stroke": colors["halo"]}
    return marks + element("g", words, font_size=SMALL_PRINT.size, stroke_width=3, **look)


def _scale(frame: Frame) -> tuple[float, str]:
    """Return a round distance of up to a fifth of the map's width, in pixels and in words."""
    pixels = frame.width / 5
    most = pixels * frame.miles_per_pixel
    most, unit = (most, "mi") if most >= 1 else (most * FEET_PER_MILE, "ft")
    power = 10 ** floor(log10(most))
    distance = max(step * power for step in (1, 2, 5) if step * power <= most)
    return pixels * distance / most, f"{distance:,} {unit}"
