"""What each kind of board starts with."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from mac.eoc.boards.design.columns import NAME, STATUS, Column
from mac.eoc.boards.models import StatusBoard

KINDS = [each for each in StatusBoard.Kind if each != StatusBoard.Kind.CUSTOM]


@cache
def _definitions() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text())


def columns_of(kind: str) -> list[Column]:
    return [Column.from_json(each) for each in _definitions()[kind]["columns"]]


def settings_of(kind: str) -> dict[str, Any]:
    return {
        "kind": str(kind),
        "name": StatusBoard.Kind(kind).label,
        "stale_minutes": _definitions()[kind].get("stale_minutes"),
        "columns": [each.as_json() for each in columns_of(kind)],
    }


def first_rows(kind: str) -> list[dict[str, Any]]:
    return [
        {NAME: name, "lifeline": lifeline}
        for lifeline, names in _definitions()[kind].get("components", {}).items()
        for name in names
    ]


def essential_keys(board: StatusBoard) -> set[str]:
    """Return the columns by which rows are named, counted and grouped."""
    return {NAME if board.column(NAME) else "place", STATUS, "lifeline"}
