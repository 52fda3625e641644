"""A short-lived cache that shares a rendered part among viewers who would see the same thing."""

import threading
import time
from collections.abc import Hashable
from typing import NamedTuple

# Data that changes without an event, such as an agency's name, is at most this many seconds old.
CACHE_SECONDS = 5
MAX_CACHED_PARTS = 300


class CachedPart(NamedTuple):
    html: str
    # The HTML reflects every event up to this cursor.
    cursor: int
    drawn_at: float


_kept: dict[Hashable, CachedPart] = {}
_lock = threading.Lock()


def get_cached_part(key: Hashable, must_show: int) -> str | None:
    """`must_show` is the latest event affecting the part that the browser has received."""
    kept = _kept.get(key)
    if kept is None or kept.cursor < must_show or time.monotonic() > kept.drawn_at + CACHE_SECONDS:
        return None
    return kept.html


def cache_part(key: Hashable, html: str, cursor: int) -> None:
    now = time.monotonic()
    with _lock:
        _kept.pop(key, None)
        _kept[key] = CachedPart(html, cursor, now)
        while (oldest := next(iter(_kept))) != key and (
            len(_kept) > MAX_CACHED_PARTS or now > _kept[oldest].drawn_at + CACHE_SECONDS
        ):
            del _kept[oldest]
