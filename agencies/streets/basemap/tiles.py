"""The base map's tiles. Each is drawn when it is first asked for, and then kept in memory."""

import gzip
import threading
import time
from typing import get_args

from django.core.cache import caches

from agencies.streets.maps import Theme
from agencies.streets.queries import loaded_areas, version_of
from core.problems import NotFound, Unavailable

# A tile is 512 pixels wide, so it has the detail of the next zoom level.
MAX_ZOOM = 18
# People who are not signed in share this much of each process's time, and can save up this many
# seconds of it. A crowd therefore cannot slow the people who are running the incident.
PUBLIC_SHARE, PUBLIC_BURST_SECONDS = 0.2, 3.0
PUBLIC_WAITERS = 3

# Python draws one tile at a time anyway, and this way no tile is drawn twice.
_drawing = threading.Lock()


class Allowance:
    """The time that may be spent drawing for the public."""

    def __init__(self) -> None:
        self.waiters = threading.Semaphore(PUBLIC_WAITERS)
        self._paid_until = 0.0

    @property
    def is_spent(self) -> bool:
        return self._paid_until - time.monotonic() > PUBLIC_BURST_SECONDS / PUBLIC_SHARE

    def spend(self, seconds: float) -> None:
        self._paid_until = max(self._paid_until, time.monotonic()) + seconds / PUBLIC_SHARE


allowance = Allowance()


def tile(theme: Theme, z: int, x: int, y: int, *, for_public: bool) -> tuple[bytes, str]:
    """Return a tile as gzipped SVG, with the version of the streets that it shows."""
    if theme not in get_args(Theme) or z > MAX_ZOOM or max(x, y) >= 2**z:
        raise NotFound("There is no such tile.")
    areas, cache = loaded_areas(), caches["tiles"]
    version = version_of(areas)
    key = f"{version}/{theme}/{z}/{x}/{y}"
    if content := cache.get(key):
        return content, version
    if for_public and (allowance.is_spent or not allowance.waiters.acquire(blocking=False)):
        raise Unavailable("The map is busy.", next_step="Try again shortly.")
    try:
        with _drawing:
            if not (content := cache.get(key)):
                from agencies.streets.basemap.drawing import draw_tile

                began = time.monotonic()
                content = gzip.compress(draw_tile(areas, theme, z, x, y).encode(), 6)
                cache.set(key, content)
                if for_public:
                    allowance.spend(time.monotonic() - began)
    finally:
        if for_public:
            allowance.waiters.release()
    return content, version
