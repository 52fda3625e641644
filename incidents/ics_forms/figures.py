"""The map and the organization chart, as shapes and boxes for the template to draw."""

from collections.abc import Iterator
from math import ceil
from typing import Any

from agencies.jurisdictions.sketch import sketch
from agencies.streets.maps import Overlay, static_map
from incidents.base.incident.queries import latest_perimeter
from incidents.ics_forms.sheets import clipped, joined
from incidents.operations.board.board import Board, Node
from incidents.operations.mapping.drawing import Drawn, drawing_of
from incidents.operations.mapping.symbols import COLORS, PERIMETER

# The maximum number of boxes under one heading in a column of the chart.
MAX_COLUMN_BOXES = 10
LEGEND_COLUMN_PIXELS = 170


def sketch_map(board: Board) -> dict[str, Any] | None:
    """What an approval of the map covers. Loading streets must not undo an approval."""
    incident, perimeter = board.incident, latest_perimeter(board.incident)
    marks = []
    if incident.latitude is not None and incident.longitude is not None:
        marks.append((clipped(incident, 30), incident.longitude, incident.latitude))
    outline = sketch([perimeter.geometry] if perimeter else [], marks)
    drawing = drawing_of([incident.id], use_streets=False)
    drawn = [(each.symbol.label, each.name, each.geometry) for each in drawing if each.geometry]
    return {"outline": outline, "drawing": drawn} if drawn else outline


def street_map(board: Board, pixels: int) -> dict[str, Any] | None:
    """Draw the incident on a square map of the streets, or of the boundaries if there are none."""
    incident, perimeter = board.incident, latest_perimeter(board.incident)
    overlays = [Overlay(perimeter.geometry)] if perimeter else []
    if incident.latitude is not None and incident.longitude is not None:
        overlays.append(Overlay.pin(incident.longitude, incident.latitude, clipped(incident, 30)))
    drawing = [each for each in drawing_of([incident.id]) if each.geometry]
    overlays += [overlay for each in drawing for overlay in _overlays(each)]
    if not overlays:
        return None
    if perimeter:
        drawing.insert(0, Drawn(perimeter, PERIMETER, "", perimeter.geometry))
    picture = static_map(overlays, width=pixels, height=pixels)
    return {"svg": picture, "legend": _legend(drawing, pixels)}


def _overlays(drawn: Drawn) -> Iterator[Overlay]:
    assert drawn.geometry
    symbol = drawn.symbol
    name = "" if drawn.name == symbol.label else clipped(drawn.name, 30)
    if drawn.geometry["type"] != "Point":
        label, color = "" if symbol.outline else name, COLORS[symbol.color]
        yield Overlay(drawn.geometry, label, color, opacity=0.08, is_dashed=symbol.is_dashed)
    if symbol.outline:
        yield Overlay({"type": "Point", "coordinates": drawn.anchor}, name, icon=symbol.markup)


def _legend(drawing: list[Drawn], width: int) -> str | None:
    """Draw each symbol that the map uses, with what it means."""
    from agencies.streets.basemap.style import FONTS
    from agencies.streets.basemap.svg import element, text

    entries = {each.symbol: each.is_area for each in drawing}
    columns, content = width // LEGEND_COLUMN_PIXELS, ""
    for place, (symbol, is_area) in enumerate(entries.items()):
        sample = symbol.markup or element(
            "path",
            d="M-11-8h22v16h-22z" if is_area else "M-12 0h24",
            stroke=COLORS[symbol.color],
            stroke_width=2 if is_area else 4,
            stroke_dasharray="6 4" if symbol.is_dashed else None,
            fill=COLORS[symbol.color],
            fill_opacity=0.15,
        )
        entry = element("g", sample, transform="scale(0.7)")
        entry += element("text", text(symbol.label), x=13, y=3.5, font_size=10)
        row, column = divmod(place, columns)
        x, y = 10 + column * LEGEND_COLUMN_PIXELS, 10 + row * 19
        content += element("g", entry, transform=f"translate({x} {y})")
    height = ceil(len(entries) / columns) * 19 + 1
    namespace = "http://www.w3.org/2000/svg"
    picture = element(
        "svg", content, xmlns=namespace, width=width, height=height, font_family=FONTS
    )
    return picture if entries else None


def draw_chart(board: Board) -> dict[str, Any]:
    root = board.nodes[None]

    def boxes(node: Node, depth: int) -> Iterator[dict[str, Any]]:
        people = (
            post.name if post.is_holder else f"{post} ({post.capacity})" for post in node.posts
        )
        yield {"title": str(node), "name": joined(*people), "depth": depth}
        for child in node.children:
            yield from boxes(child, depth + 1)

    subtrees = [list(boxes(child, 0)) for child in root.children]
    is_unified = len(board.commanders) > 1
    title = "Unified Command" if is_unified else "Incident Commander"
    return {
        "command": [{"title": title, "name": joined(*board.commanders)}],
        "staff": [{"title": post.title, "name": post.name} for post in root.posts],
        "limbs": [column for subtree in subtrees for column in _in_columns(subtree)],
    }


def _in_columns(subtree: list[dict[str, Any]]) -> Iterator[list[dict[str, Any]]]:
    head, *beneath = subtree
    yield [head, *beneath[:MAX_COLUMN_BOXES]]
    for start in range(MAX_COLUMN_BOXES, len(beneath), MAX_COLUMN_BOXES):
        yield [head | {"name": "(continued)"}, *beneath[start : start + MAX_COLUMN_BOXES]]
