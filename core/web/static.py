from pathlib import Path
from typing import Any

from whitenoise.middleware import WhiteNoiseMiddleware


class StaticFiles(WhiteNoiseMiddleware):
    """Static files, which the middleware above compresses on their way out."""

    def add_cache_headers(self, headers: Any, path: str, url: str) -> None:
        # Compression weakens a strong ETag, which would then never match when it came back.
        file = Path(path).stat()
        headers["ETag"] = f'W/"{file.st_mtime_ns:x}-{file.st_size:x}"'
        headers["Cache-Control"] = f"max-age={self.max_age}, public"
