"""Serving the base map. It shows only what OpenStreetMap publishes, so anyone may see it."""

import gzip
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.middleware.gzip import re_accepts_gzip
from django.urls import path
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_safe

from agencies.streets.basemap.tiles import tile
from core.api.errors import problem_response
from core.problems import NotSignedIn, Problem

TILE = "<str:theme>/<int:z>/<int:x>/<int:y>.svg"
CURRENT_SECONDS, UNVERSIONED_SECONDS = 30 * 86_400, 300


@require_safe
def serve_tile(
    request: HttpRequest, for_public: bool, theme: Any, z: int, x: int, y: int
) -> HttpResponse:
    try:
        if not (for_public or request.user.is_authenticated):
            raise NotSignedIn("You are signed out.")
        content, version = tile(theme, z, x, y, for_public=for_public)
    except Problem as problem:
        return problem_response(problem)
    response = HttpResponse(content, content_type="image/svg+xml")
    if re_accepts_gzip.search(request.headers.get("Accept-Encoding", "")):
        response["Content-Encoding"] = "gzip"
    else:
        response.content = gzip.decompress(content)
    # An address that names the version can be kept, because other streets have another address.
    seconds = (
        CURRENT_SECONDS if version and request.GET.get("v") == version else UNVERSIONED_SECONDS
    )
    response["Cache-Control"] = f"{'public' if for_public else 'private'}, max-age={seconds}"
    patch_vary_headers(response, ["Accept-Encoding"])
    return response


urlpatterns = [
    path(f"public/tiles/{TILE}", serve_tile, {"for_public": True}),
    path(f"picture/tiles/{TILE}", serve_tile, {"for_public": False}),
]
