"""Keeps what a process builds from the streets, until other streets are loaded."""

from collections.abc import Callable
from threading import Lock
from typing import Generic, TypeVar

from agencies.streets.queries import streets_version

T = TypeVar("T")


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
