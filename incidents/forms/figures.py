"""The map and the organization chart, as shapes and boxes for the template to draw."""

from collections.abc import Iterator
from math import cos, floor, log10, radians
from typing import Any

from agencies.jurisdictions.models import Boundary
from core.geometry import GeoJSON, as_shape, overlapping
from incidents.board.board import Board, Node
from incidents.forms.sheets import clipped, joined
from incidents.situation.queries import latest_perimeter

MILES_PER_DEGREE, LEAST_DEGREES = 69.05, 0.05
# The most boxes under one head in a column of the chart.
TALLEST = 10


def sketch_map(board: Board) -> dict[str, Any] | None:
    import shapely

    incident, perimeter = board.incident, latest_perimeter(board.incident)
    marks = []
    if incident.latitude is not None and incident.longitude is not None:
        marks.append((clipped(incident, 30), incident.longitude, incident.latitude))
    points = [(east, north) for _, east, north in marks]
    points += [perimeter.box[:2], perimeter.box[2:]] if perimeter else []
    if not points:
        return None
    west, south, east, north = shapely.MultiPoint(points).bounds
    squeeze = max(cos(radians((south + north) / 2)), 0.05)
    height = max(north - south, (east - west) * squeeze, LEAST_DEGREES) * 1.6
    width = height / squeeze
    left, top = (west + east - width) / 2, (south + north + height) / 2
    # A little wider than what is shown, so that the cut edges are out of sight.
    frame = (left - width / 20, top - height * 1.05, left + width * 1.05, top + height / 20)

    def place(east: float, north: float) -> list[float]:
        return [round((east - left) / width, 4), round((top - north) / height, 4)]

    def rings(geometry: GeoJSON) -> Iterator[list[list[float]]]:
        shape = shapely.clip_by_rect(as_shape(geometry), *frame).simplify(height / 1000)
        for ring in shapely.get_rings(shapely.get_parts(shape)):
            yield [place(*point) for point in ring.coords]

    miles = 10.0 ** floor(log10(height * MILES_PER_DEGREE / 2))
    near = Boundary.objects.filter(overlapping(frame))[:50]
    return {
        "boundaries": [ring for each in near for ring in rings(each.geometry)],
        "perimeters": list(rings(perimeter.geometry)) if perimeter else [],
        "marks": [{"name": name, "point": place(*point)} for name, *point in marks],
        "scale": f"{miles:g} mile{'' if miles == 1 else 's'}",
        "bar": miles / MILES_PER_DEGREE / height,
    }


def draw_chart(board: Board) -> dict[str, Any]:
    root = board.nodes[None]

    def boxes(node: Node, depth: int) -> Iterator[dict[str, Any]]:
        people = (
            post.name if post.is_holder else f"{post} ({post.capacity})" for post in node.posts
        )
        yield {"title": str(node), "name": joined(*people), "depth": depth}
        for child in node.children:
            yield from boxes(child, depth + 1)

    limbs = [list(boxes(child, 0)) for child in root.children]
    is_unified = len(board.commanders) > 1
    title = "Unified Command" if is_unified else "Incident Commander"
    return {
        "command": [{"title": title, "name": joined(*board.commanders)}],
        "staff": [{"title": post.title, "name": post.name} for post in root.posts],
        "limbs": [column for limb in limbs for column in _in_columns(limb)],
    }


def _in_columns(limb: list[dict[str, Any]]) -> Iterator[list[dict[str, Any]]]:
    head, *beneath = limb
    yield [head, *beneath[:TALLEST]]
    for start in range(TALLEST, len(beneath), TALLEST):
        yield [head | {"name": "(continued)"}, *beneath[start : start + TALLEST]]
