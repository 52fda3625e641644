from http import HTTPStatus
from pathlib import Path
from typing import Any

from django.http import HttpRequest, HttpResponseBase, HttpResponseNotModified
from whitenoise.middleware import WhiteNoiseMiddleware


class StaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    """Serves static files. The gzip middleware, earlier in the stack, compresses them."""

    @staticmethod
    def serve(static_file: Any, request: HttpRequest) -> HttpResponseBase:
        response: HttpResponseBase = WhiteNoiseMiddleware.serve(static_file, request)
        # Compressing an empty stream would produce a body, which a 304 response must not have.
        if response.status_code == HTTPStatus.NOT_MODIFIED:
            return HttpResponseNotModified(headers=response.headers)
        return response

    def add_cache_headers(self, headers: Any, path: str, url: str) -> None:
        # Use a weak ETag. Compression would weaken a strong one, which would then never match.
        file = Path(path).stat()
        headers["ETag"] = f'W/"{file.st_mtime_ns:x}-{file.st_size:x}"'
        headers["Cache-Control"] = f"max-age={self.max_age}, public"
