"""Whose turn it is to write to SQLite, which makes waiters sleep and retry, and so starves some."""

import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from django.conf import settings
from django.db import connection
from filelock import FileLock

from core.problems import Unavailable

POLL_SECONDS = 0.002
BUSY = "The store is busy with another change."

_in_this_process = threading.Lock()


@cache
def _among_processes() -> FileLock:
    return FileLock(settings.DATA_FOLDER / "writer.lock", thread_local=False)


@contextmanager
def turn_to_write() -> Iterator[None]:
    with ExitStack() as held:
        if connection.vendor == "sqlite":
            patience = settings.LOCK_TIMEOUT_SECONDS
            if not _in_this_process.acquire(timeout=patience):
                raise Unavailable(BUSY)
            held.callback(_in_this_process.release)
            try:
                held.enter_context(_among_processes().acquire(patience, POLL_SECONDS))
            except TimeoutError:
                raise Unavailable(BUSY) from None
        yield


def give_way() -> None:
    """For a long job, between its transactions: whoever is waiting goes first."""
    time.sleep(3 * POLL_SECONDS)
