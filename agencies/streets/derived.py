"""Keeps what a process builds from the streets, until other streets are loaded."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Lock, Thread
from typing import Any, Generic, TypeVar

from django.db import connection

from agencies.streets.queries import streets_version

T = TypeVar("T")

logger = logging.getLogger(__name__)

CHECK_SECONDS = 5


class Derived(Generic[T]):
    """Calling it returns the value, or None if no streets are loaded. It costs one small query."""

    def __init__(self, build: Callable[[], T]) -> None:
        self._build, self._lock = build, Lock()
        self._version = ""
        self._value: T | None = None

    def __call__(self) -> T | None:
        version = streets_version()
        with self._lock:
            if version != self._version:
                # Free the old value first, and stay empty if the build fails.
                self._version, self._value = "", None
                self._version, self._value = version, self._build() if version else None
            return self._value


@contextmanager
def kept_ready(*values: Derived[Any]) -> Iterator[None]:
    """Build these in the background whenever streets are loaded.

    That takes seconds for a county. A write that did it would hold its locks all that time.
    """
    stopped = Event()

    def watch() -> None:
        while not stopped.is_set():
            try:
                for each in values:
                    each()
            except Exception:
                logger.exception("The streets could not be prepared.")
            finally:
                connection.close()
            stopped.wait(CHECK_SECONDS)

    Thread(target=watch, name="streets", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
