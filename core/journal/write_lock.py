"""A lock that lets writers take turns on SQLite.

SQLite's own locking makes waiting writers sleep and retry, so some of them can starve.
"""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO

from django.conf import settings
from django.db import connection

from core.problems import Unavailable

POLL_SECONDS = 0.002
BUSY = "The database is busy with another change."

_in_this_process = threading.Lock()


@cache
def _lock_file() -> IO[bytes]:
    """The file stays open, so that locking takes one system call and works on a full disk."""
    return Path(settings.DATA_FOLDER, "writer.lock").open("ab")


@contextmanager
def _among_processes(give_up_at: float) -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    import fcntl

    while True:
        with suppress(BlockingIOError):
            fcntl.flock(_lock_file(), fcntl.LOCK_EX | fcntl.LOCK_NB)
            break
        if time.monotonic() > give_up_at:
            raise Unavailable(BUSY)
        time.sleep(POLL_SECONDS)
    try:
        yield
    finally:
        fcntl.flock(_lock_file(), fcntl.LOCK_UN)


@contextmanager
def sqlite_write_lock() -> Iterator[None]:
    if connection.vendor != "sqlite":
        yield
        return
    give_up_at = time.monotonic() + settings.LOCK_TIMEOUT_SECONDS
    if not _in_this_process.acquire(timeout=settings.LOCK_TIMEOUT_SECONDS):
        raise Unavailable(BUSY)
    try:
        with _among_processes(give_up_at):
            yield
    finally:
        _in_this_process.release()


def yield_to_writers() -> None:
    """Pause between a long job's transactions, so that waiting writers can go first."""
    time.sleep(3 * POLL_SECONDS)
