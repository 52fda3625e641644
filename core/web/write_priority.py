"""Give writes priority over page redraws.

A thread releases the GIL at every query, and must then wait to get it back from a busy thread. A
write therefore takes several times as long during a redraw, and a steady stream of writes falls
behind.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# The longest that a redraw waits, counted from the start of the newest write. A write that takes
# longer is an import, or is waiting for a lock.
MAX_WAIT_SECONDS = 0.1


class WritePriority:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._ends: list[float] = []

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._changed:
            self._ends.append(end := time.monotonic() + MAX_WAIT_SECONDS)
        try:
            yield
        finally:
            with self._changed:
                self._ends.remove(end)
                self._changed.notify_all()

    def give_way(self) -> None:
        """Wait only for writes already running, so that constant writes cannot block a redraw."""
        with self._changed:
            if ahead := [each for each in self._ends if each > time.monotonic()]:
                self._changed.wait_for(
                    lambda: not any(each in self._ends for each in ahead),
                    timeout=ahead[-1] - time.monotonic(),
                )
