"""Decides which column holds which field."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from core.folding import fold_text
from core.tables.errors import TableError


def fold(heading: str) -> str:
    """Make "Unit ID", "unit_id" and "UnitId" the same, and ignore accents."""
    return "".join(filter(str.isalnum, fold_text(heading)))


@dataclass(frozen=True)
class Match:
    columns: Mapping[str, str]
    unused: Sequence[str]


class Headings:
    """The column headings that each field can have.

    A field's `aliases` are ordered from best to worst. Its own name comes first, unless the name is
    listed among the aliases. `overrides` choose a field's column explicitly, and an empty override
    skips the field.
    """

    def __init__(
        self, aliases: Mapping[str, Sequence[str]], overrides: Mapping[str, str] | None = None
    ) -> None:
        self._overrides = overrides or {}
        self._aliases = {
            field: [fold(name) for name in (names if field in names else (field, *names))]
            for field, names in aliases.items()
            if field not in self._overrides
        }
        self._known = set(map(fold, self._overrides.values())).union(*self._aliases.values()) - {""}

    def count_known(self, cells: Iterable[object]) -> int:
        return len(self._known & {fold(cell) for cell in cells if isinstance(cell, str)})

    def match(self, columns: Sequence[str]) -> Match:
        chosen = {
            field: _find(name, columns) for field, name in self._overrides.items() if name.strip()
        }
        free = {fold(name): name for name in reversed(columns) if name not in chosen.values()}
        for field, aliases in self._aliases.items():
            if alias := next((alias for alias in aliases if alias in free), None):
                chosen[field] = free.pop(alias)
        return Match(chosen, [name for name in columns if name not in chosen.values()])


def _find(name: str, columns: Sequence[str]) -> str:
    if name in columns:
        return name
    for column in columns:
        if fold(column) == fold(name):
            return column
    raise TableError(f"The file has no column “{name}”. Its columns are: {', '.join(columns)}.")
