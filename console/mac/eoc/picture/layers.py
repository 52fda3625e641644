"""The layers that the map fetches for the area in view. Each shows only what the viewer may see."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, log2
from typing import Any
from uuid import UUID

from django.db.models import Avg, CharField, Count, F, Min, Q
from django.db.models.functions import Cast, Floor
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from rest_framework import serializers

from areacommand.oversight.models import AreaCommand
from console.frame.maps import PIXELS, read_box
from console.frame.views import SignedInView
from core.access.policy import Viewer, find
from core.api.errors import problem_response
from core.geometry import Box, GeoJSON, simplified
from core.problems import Invalid
from incidents.base.incident.models import Incident
from incidents.operations.closures.queries import current_closures
from incidents.operations.mapping.drawing import drawing_of
from incidents.operations.mapping.symbols import Symbol
from mac.eoc.boards.design.columns import Choice
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.evacuation.queries import zones_in_area
from mac.eoc.picture.queries import incidents_in_view
from mac.eoc.staffing.models import Eoc
from mac.information.evacuation.queries import prevailing

Kind = StatusBoard.Kind
Feature = dict[str, Any]

LAYERS = ["drawing", "shelters", "boards", "damage", "closures", "zones"]
# Rows are counted together within a square about this many pixels wide.
CELL_PIXELS = 56
# However large the screen, this bounds the size of a reply.
MAX_CELLS_ACROSS = 40


class LayersQuery(serializers.Serializer[Any]):
    layer = serializers.MultipleChoiceField(choices=LAYERS)
    pixels = serializers.IntegerField(min_value=1, default=PIXELS)
    incident = serializers.UUIDField(default=None)
    eoc = serializers.UUIDField(default=None)
    area_command = serializers.UUIDField(default=None)


class MapLayers(SignedInView):
    def get(self, request: HttpRequest) -> HttpResponse:
        query = LayersQuery(data=request.GET)
        try:
            box = read_box(request)
            if not query.is_valid():
                raise Invalid("This value is not valid.", field=next(iter(query.errors)))
        except Invalid as problem:
            return problem_response(problem)
        asked = query.validated_data
        subject: dict[str, Any] = {
            model.subject_kind: find(self.viewer, model, pk)
            for model in (Incident, Eoc, AreaCommand)
            if (pk := asked[model.subject_kind])
        }
        layers = Layers(self.viewer, box, asked["pixels"], **subject)
        return JsonResponse({name: list(getattr(layers, name)()) for name in asked["layer"]})


@dataclass(frozen=True)
class Layers:
    """The layers of one incident's map, or else of a picture."""

    viewer: Viewer
    box: Box
    # The length of the box's longer side on the screen.
    pixels: int
    incident: Incident | None = None
    eoc: Eoc | None = None
    area_command: AreaCommand | None = None

    def drawing(self) -> Iterator[Feature]:
        for each in drawing_of(list(self._incidents)):
            if not each.geometry:
                continue
            incident, symbol = self._incidents[each.record.incident_id], each.symbol
            style = ["shape", symbol.color, "dashed" * symbol.is_dashed, "area" * each.is_area]
            is_point = each.geometry["type"] == "Point"
            yield {
                "name": each.name,
                "is_named": each.name != symbol.label,
                "legend": symbol.label,
                "detail": "\n".join(filter(None, [incident.marked_name, each.detail])),
                "address": f"{reverse('incident_map', args=[incident.id])}#row-{each.record.id}",
                "point": each.anchor[::-1],
                "symbol": symbol.markup,
                "geometry": None if is_point else self._simplified(each.geometry),
                "style": " ".join(filter(None, style)),
            }

    def shelters(self) -> Iterator[Feature]:
        return self._rows(Q(kind=Kind.SHELTERS), "house")

    def damage(self) -> Iterator[Feature]:
        return self._rows(Q(kind=Kind.DAMAGE), "diamond")

    def boards(self) -> Iterator[Feature]:
        return self._rows(~Q(kind__in=[Kind.SHELTERS, Kind.DAMAGE]), "hexagon")

    def closures(self) -> Iterator[Feature]:
        for each in current_closures(self.viewer):
            if self._shows_exercises or not each.is_exercise:
                yield {
                    "name": _marked(each.name, each.is_exercise),
                    "legend": "Road closed",
                    "detail": each.reason,
                    "address": f"{reverse('road_closures')}#row-{each.id}",
                    "geometry": each.geometry,
                    "style": "closed-road",
                }

    def zones(self) -> Iterator[Feature]:
        zones = zones_in_area(self.eoc)
        for is_exercise in sorted({False, self._shows_exercises}, reverse=True):
            # The most urgent come last, so that they are drawn on top.
            for each in prevailing(z for z in zones if z.notice.is_exercise == is_exercise)[::-1]:
                # A notice is public, but its incident may be one that the viewer must not learn of.
                incident = self._incidents.get(each.notice.incident_id)
                yield {
                    "name": _marked(each.name, is_exercise),
                    "legend": f"Zone: {each.status.label.lower()}",
                    "detail": f"Population {each.population:,}" if each.population else "",
                    "address": reverse("evacuation", args=[incident.id])
                    if incident
                    else reverse("evacuation_zones"),
                    "geometry": self._simplified(each.geometry),
                    "style": f"zone area {each.status.value}",
                }

    @cached_property
    def _incidents(self) -> dict[UUID, Incident]:
        if self.incident:
            return {self.incident.id: self.incident}
        shown = incidents_in_view(self.viewer, eoc=self.eoc, area_command=self.area_command)
        return {each.id: each for each in shown}

    @cached_property
    def _shows_exercises(self) -> bool:
        return any(each.is_exercise for each in self._incidents.values())

    @property
    def _span(self) -> float:
        west, south, east, north = self.box
        return min(max(east - west, north - south, 1e-5), 360)

    def _simplified(self, geometry: GeoJSON) -> GeoJSON:
        return simplified(geometry, self._span / PIXELS)

    def _rows(self, kinds: Q, outline: str) -> Iterator[Feature]:
        """The database counts the rows in each square of a grid, so none of them is loaded."""
        owners = Q(eoc=self.eoc) if self.eoc else Q(eoc__isnull=False)
        in_use = StatusBoard.objects.filter(
            kinds, owners | Q(incident__in=list(self._incidents)), retired_at=None
        )
        boards = {e.id: e for e in self.viewer.visible(in_use).select_related("eoc", "incident")}
        # A power of two keeps the grid still while the map is dragged.
        across = min(self.pixels / CELL_PIXELS, MAX_CELLS_ACROSS)
        side = 2.0 ** ceil(log2(self._span / across))
        west, south, east, north = self.box
        rows = BoardRow.objects.filter(
            board__in=list(boards), latitude__range=(south, north), longitude__range=(west, east)
        )
        groups = rows.values(
            "board", "status", x=Floor(F("longitude") / side), y=Floor(F("latitude") / side)
        ).annotate(
            count=Count("*"),
            north=Avg("latitude"),
            east=Avg("longitude"),
            first_name=Min("name"),
            first_id=Min(Cast("id", CharField())),
        )
        cells = defaultdict(list)
        for group in groups.order_by("board", "x", "y", "status"):
            cells[group["board"], group["x"], group["y"]].append(dict(group))
        for (board_id, _, _), found in cells.items():
            yield _cell(boards[board_id], found, outline)


def _cell(board: StatusBoard, groups: list[dict[str, Any]], outline: str) -> Feature:
    """Show one row by its status, or several by their number. Each group has one status."""
    count = sum(each["count"] for each in groups)
    point = [sum(e[axis] * e["count"] for e in groups) / count for axis in ("north", "east")]
    statuses = {each.value: each for each in board.statuses}
    counts = {statuses.get(e["status"], Choice("", "No status")): e["count"] for e in groups}
    if count == 1:
        (status,), (row,) = counts, groups
        return {
            "name": row["first_name"],
            "legend": f"{board.name}: {status.label}",
            "detail": board.owner_name,
            "address": reverse("board_row", args=[UUID(row["first_id"])]),
            "point": point,
            "symbol": Symbol("", status.color, outline, status.label[:2], is_solid=True).markup,
        }
    symbol = Symbol("", "black", outline, str(count) if count < 1000 else f"{count // 1000}k")
    lines = [f"{status.label}: {number:,}" for status, number in counts.items()]
    return {
        "name": f"{count:,} places",
        "legend": f"{board.name}: several",
        "detail": "\n".join([board.owner_name, *lines]),
        "address": reverse("status_board", args=[board.id]),
        "point": point,
        "symbol": symbol.markup,
        "legend_symbol": replace(symbol, letters="#").markup,
        "count": count,
    }


def _marked(name: str, is_exercise: bool) -> str:
    return f"{name} (exercise)" if is_exercise else name
