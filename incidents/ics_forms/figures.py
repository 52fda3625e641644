"""The map and the organization chart, as shapes and boxes for the template to draw."""

from collections.abc import Iterator
from typing import Any

from agencies.jurisdictions.sketch import sketch
from agencies.streets.maps import Overlay, static_map
from incidents.base.incident.queries import latest_perimeter
from incidents.ics_forms.sheets import clipped, joined
from incidents.operations.board.board import Board, Node

# The maximum number of boxes under one heading in a column of the chart.
MAX_COLUMN_BOXES = 10


def sketch_map(board: Board) -> dict[str, Any] | None:
    """What an approval of the map covers. Loading streets must not undo an approval."""
    incident, perimeter = board.incident, latest_perimeter(board.incident)
    marks = []
    if incident.latitude is not None and incident.longitude is not None:
        marks.append((clipped(incident, 30), incident.longitude, incident.latitude))
    return sketch([perimeter.geometry] if perimeter else [], marks)


def street_map(board: Board, pixels: int) -> dict[str, Any] | None:
    """Draw the incident on a square map of the streets, or of the boundaries if there are none."""
    incident, perimeter = board.incident, latest_perimeter(board.incident)
    overlays = [Overlay(perimeter.geometry)] if perimeter else []
    if incident.latitude is not None and incident.longitude is not None:
        overlays.append(Overlay.pin(incident.longitude, incident.latitude, clipped(incident, 30)))
    return {"svg": static_map(overlays, width=pixels, height=pixels)} if overlays else None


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
