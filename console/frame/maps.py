"""The data shown on the map."""

from collections.abc import Iterable
from math import isfinite
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db.models import F, Max, Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse

from agencies.jurisdictions.home import home_jurisdiction
from agencies.jurisdictions.models import Boundary
from agencies.jurisdictions.queries import with_descendants
from agencies.streets.models import StreetArea
from agencies.streets.queries import loaded_areas, version_of
from console.frame.views import SignedInView
from core.api.errors import problem_response
from core.geometry import Box, as_shape, overlapping, simplified
from core.problems import Invalid
from incidents.base.incident.models import Incident
from incidents.base.incident.queries import latest_perimeters

# A map is about this many pixels wide, so finer detail would not show.
PIXELS = 1500
MAX_BOUNDARIES = 400
MAX_LABELS = 20


def map_settings(home: Iterable[UUID] = ()) -> dict[str, Any]:
    """The map always shows the `home` jurisdictions. With none, it falls back on all there are."""
    own = Boundary.objects.filter(jurisdiction__in=with_descendants(home)) if home else None
    is_home = own is not None and own.exists()
    boundaries = own if own is not None and is_home else Boundary.objects.all()
    sides = {"s": Min("south"), "w": Min("west"), "n": Max("north"), "e": Max("east")}
    box = boundaries.aggregate(**sides)
    if box["s"] is None:
        box = StreetArea.objects.current().aggregate(**sides)
    return {
        "tiles": settings.TILE_URL,
        "has_streets": bool(loaded_areas()),
        "is_home": is_home,
        "credit": settings.TILE_CREDIT,
        "extent": None if box["s"] is None else [[box["s"], box["w"]], [box["n"], box["e"]]],
    }


def map_features(ranked: Iterable[tuple[int | None, Incident]]) -> list[dict[str, Any]]:
    """Each incident that has a point or a perimeter. Points are [latitude, longitude]."""
    ranks = {incident: rank for rank, incident in ranked}
    placed = latest_perimeters(Incident.objects.filter(id__in=[each.id for each in ranks]))
    perimeters = {each.incident_id: each for each in placed}
    features = []
    for incident, rank in ranks.items():
        point, outline = [incident.latitude, incident.longitude], None
        if perimeter := perimeters.get(incident.id):
            outline = simplified(perimeter.geometry, (perimeter.east - perimeter.west) / 300)
            point = _interior_point(outline) if None in point else point
        if None not in point:
            features.append(
                {
                    "id": incident.id,
                    "name": incident.marked_name,
                    "label": incident.name,
                    "address": reverse("incident", args=[incident.id]),
                    "rank": str(rank or "•"),
                    "point": point,
                    "perimeter": outline,
                }
            )
    return features


class MapSettings(SignedInView):
    """For a map that a page opens only when it is asked for."""

    def get(self, request: HttpRequest) -> HttpResponse:
        home = home_jurisdiction(self.viewer.account)
        return JsonResponse(map_settings([home.id] if home else ()))


def read_box(request: HttpRequest) -> Box:
    try:
        west, south, east, north = map(float, request.GET.get("box", "").split(","))
        if not isfinite(west + south + east + north):
            raise ValueError
    except ValueError:
        raise Invalid("Specify west,south,east,north.", field="box") from None
    return west, south, east, north


class Boundaries(SignedInView):
    """The outlines in view, the largest first so that a city is drawn over its county."""

    def get(self, request: HttpRequest) -> HttpResponse:
        try:
            west, south, east, north = read_box(request)
        except Invalid as problem:
            return problem_response(problem)
        in_view = self.viewer.visible(Boundary.objects.select_related("jurisdiction"))
        in_view = in_view.filter(overlapping((west, south, east, north)))
        size = (F("east") - F("west")) * (F("north") - F("south"))
        shown = list(in_view.order_by(size.desc())[:MAX_BOUNDARIES])
        tolerance = abs(east - west) / PIXELS
        boundaries = [
            {
                "name": each.jurisdiction.name,
                "geometry": (outline := simplified(each.geometry, tolerance)),
                "label": _interior_point(outline) if len(shown) <= MAX_LABELS else None,
            }
            for each in shown
        ]
        return JsonResponse({"boundaries": boundaries, "streets": _streets()})


def _streets() -> dict[str, Any] | None:
    if not (areas := loaded_areas()):
        return None
    return {"tiles": f"/picture/tiles/{{theme}}/{{z}}/{{x}}/{{y}}.svg?v={version_of(areas)}"}


def _interior_point(geometry: dict[str, Any]) -> list[float | None]:
    point = as_shape(geometry).representative_point()
    return [point.y, point.x]
