from http import HTTPStatus
from pathlib import Path
from typing import Any

from django.http import HttpRequest, HttpResponseBase, HttpResponseNotModified
from whitenoise.middleware import WhiteNoiseMiddleware


class StaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    """Static files, which the middleware above compresses on their way out."""

    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response: HttpResponseBase = WhiteNoiseMiddleware.serve(static_file, request)
        # An empty stream would be compressed into a body, which this status must not have.
        if response.status_code == HTTPStatus.NOT_MODIFIED:
            return HttpResponseNotModified(headers=response.headers)
        return response

    def add_cache_headers(self, headers: Any, path: str, url: str) -> None:
        # Compression weakens a strong ETag, which would then never match when it came back.
        file = Path(path).stat()
        headers["ETag"] = f'W/"{file.st_mtime_ns:x}-{file.st_size:x}"'
        headers["Cache-Control"] = f"max-age={self.max_age}, public"
