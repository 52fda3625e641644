"""Kinds of `macs import` whose files hold reference data, and are too large to read as a table."""

from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypedDict

# Told what is being done, and the percentage of the whole load that is finished.
Progress = Callable[[str, int], None]


class Loaded(TypedDict):
    file: str
    applied: bool
    summary: str


class Loader(Protocol):
    def __call__(
        self, path: Path, *, whole: bool, dry_run: bool, on_progress: Progress
    ) -> Loaded: ...


LOADERS: dict[str, Loader] = {}


def loader(kind: str) -> Callable[[Loader], Loader]:
    return lambda load: LOADERS.setdefault(kind, load)
