"""A part that one viewer has just had drawn serves all those who would see the same."""

import threading
import time
from collections.abc import Hashable
from typing import NamedTuple

# What changes with no event, such as an agency's name, is at most this old.
KEPT_SECONDS = 5
MOST_KEPT = 300


class Kept(NamedTuple):
    html: str
    # It shows every event up to here.
    cursor: int
    drawn_at: float


_kept: dict[Hashable, Kept] = {}
_lock = threading.Lock()


def kept_since(key: Hashable, must_show: int) -> str | None:
    """`must_show` is the last event that the asker has heard of and the part follows."""
    kept = _kept.get(key)
    if kept is None or kept.cursor < must_show or time.monotonic() > kept.drawn_at + KEPT_SECONDS:
        return None
    return kept.html


def keep(key: Hashable, html: str, cursor: int) -> None:
    now = time.monotonic()
    with _lock:
        _kept.pop(key, None)
        _kept[key] = Kept(html, cursor, now)
        while (oldest := next(iter(_kept))) != key and (
            len(_kept) > MOST_KEPT or now > _kept[oldest].drawn_at + KEPT_SECONDS
        ):
            del _kept[oldest]
