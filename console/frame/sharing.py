"""A part that one viewer has just had drawn serves all those who would see the same."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import NamedTuple

from core.journal.queries import read_cursor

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


def shared(key: Hashable, must_show: int, draw: Callable[[], str]) -> str:
    """`must_show` is the last event that the asker has heard of and the part follows."""
    kept, now = _kept.get(key), time.monotonic()
    if kept is None or kept.cursor < must_show or now > kept.drawn_at + KEPT_SECONDS:
        cursor = read_cursor()
        kept = Kept(draw(), cursor, now)
        with _lock:
            _kept.pop(key, None)
            _kept[key] = kept
            while (oldest := next(iter(_kept))) != key and (
                len(_kept) > MOST_KEPT or now > _kept[oldest].drawn_at + KEPT_SECONDS
            ):
                del _kept[oldest]
    return kept.html
