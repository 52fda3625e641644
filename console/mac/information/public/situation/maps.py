"""The situation as a picture for residents, and as GeoJSON for newsrooms."""

from collections.abc import Iterator
from hashlib import sha256
from typing import Any

from django.core.cache import caches
from django.http import Http404, HttpResponse

from agencies.streets.maps import Overlay, static_map
from agencies.streets.queries import streets_version
from console.mac.information.public.caching import PublicRequest, public_in_any_language
from console.mac.information.public.situation.current import (
    COLORS,
    Area,
    Situation,
    current_situation,
)
from core.api.encoding import encode
from core.geometry import GeoJSON
from mac.eoc.boards.queries import PublicSite
from mac.information.evacuation.shapes import as_geometry

SITE_COLOR, CLOSURE_COLOR = "#1348b8", "#161a22"
# The width, the height and the most bytes.
SMALL, LARGE = (420, 380, 45_000), (900, 760, 300_000)
KEPT_SECONDS = 900


@public_in_any_language
def picture(asked: PublicRequest, exercise: bool, is_large: bool = False) -> HttpResponse:
    return draw(current_situation(exercise), LARGE if is_large else SMALL)


@public_in_any_language
def as_geojson(asked: PublicRequest, exercise: bool) -> HttpResponse:
    features = [
        {
            "type": "Feature",
            "geometry": geometry,
            "properties": properties
            | {"name": "EXERCISE: " * exercise + properties["name"], "is_exercise": exercise},
        }
        for geometry, properties in _features(current_situation(exercise), asked.origin)
    ]
    body = encode({"type": "FeatureCollection", "features": features})
    return HttpResponse(body, content_type="application/geo+json")


def draw(situation: Situation, size: tuple[int, int, int]) -> HttpResponse:
    if not (overlays := list(_overlays(situation))):
        raise Http404
    return HttpResponse(cached_map(overlays, size), content_type="image/svg+xml; charset=utf-8")


def cached_map(overlays: list[Overlay], size: tuple[int, int, int]) -> str:
    """Drawing streets is slow, so a picture outlasts the editions that leave it the same."""
    width, height, max_bytes = size
    drawing = caches["public"].get_or_set(
        sha256(repr([overlays, size, streets_version()]).encode()).hexdigest(),
        lambda: static_map(overlays, width=width, height=height, max_bytes=max_bytes),
        KEPT_SECONDS,
    )
    return drawing or ""


def _overlays(situation: Situation) -> Iterator[Overlay]:
    # The most urgent area is drawn last, on top. A dashed edge tells the lesser ones without color.
    for area in reversed(situation.mapped):
        yield Overlay(
            _outline(area) or {},
            area.name,
            COLORS[area.level],
            opacity=0.34 if area.says_to_leave else 0.2,
            is_dashed=area.level in {"warning", "lifted"},
        )
    for closure in situation.closures:
        yield Overlay(closure.geometry, color=CLOSURE_COLOR, is_dashed=True)
    for number, site in enumerate(situation.sites, 1):
        if point := _point(site):
            yield Overlay(point, site.name, SITE_COLOR, str(number))


def _features(situation: Situation, origin: str) -> Iterator[tuple[GeoJSON | None, dict[str, Any]]]:
    for area in situation.areas:
        properties = {
            "layer": "zone" if area.is_zone else "notice",
            "id": area.id,
            "name": area.name,
            "status": area.level,
            "headlines": {each.language: each.title for each in area.texts},
            "issuer": area.issuer,
            "published_at": area.since,
            "url": origin + area.path,
        }
        yield _outline(area), properties
    for site in situation.sites:
        properties = {
            "layer": "shelter" if site.kind == "shelters" else "distribution",
            "id": site.id,
            "name": site.name,
            "status": site.status.value,
            "address": site.address,
            "details": dict(site.details),
            "updated_at": site.updated_at,
        }
        yield _point(site), properties
    for closure in situation.closures:
        names = ("id", "name", "reason", "started_at", "expected_reopening_at")
        yield closure.geometry, {"layer": "closure"} | {n: getattr(closure, n) for n in names}


def _outline(area: Area) -> GeoJSON | None:
    from shapely import orient_polygons

    return None if area.shape is None else as_geometry(orient_polygons(area.shape))


def _point(site: PublicSite) -> GeoJSON | None:
    if site.latitude is None:
        return None
    return {"type": "Point", "coordinates": [site.longitude, site.latitude]}
