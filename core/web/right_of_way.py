"""Redraws wait for writes.

A thread gives up the interpreter at every query, and must wait to get it back from a busy one. So a
write takes several times as long beside a redraw as alone, and a stream of them falls behind.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# From the start of the newest write. One that takes longer is an import, or waits for a lock.
LONGEST_SECONDS = 0.1


class RightOfWay:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._ends: list[float] = []

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._changed:
            self._ends.append(end := time.monotonic() + LONGEST_SECONDS)
        try:
            yield
        finally:
            with self._changed:
                self._ends.remove(end)
                self._changed.notify_all()

    def give_way(self) -> None:
        """To those who have it now, so that an endless stream of them stops nobody for good."""
        with self._changed:
            if ahead := [each for each in self._ends if each > time.monotonic()]:
                self._changed.wait_for(
                    lambda: not any(each in self._ends for each in ahead),
                    timeout=ahead[-1] - time.monotonic(),
                )
