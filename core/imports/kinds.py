"""What an importer is, and the kinds that the layers above have registered."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from core.access.actor import Actor
from core.geometry import Area, read_area
from core.imports.lines import Files, Line, headings_for, read_lines
from core.imports.report import Report
from core.problems import Invalid
from core.records import Record

Entry = TypeVar("Entry")

IMPORTERS: dict[str, type["Importer[Any]"]] = {}


@dataclass(frozen=True)
class Change:
    is_new: bool
    apply: Callable[[], object]


class Importer(ABC, Generic[Entry]):
    """Reads and plans without writing, so that a file with errors changes nothing."""

    kind: ClassVar[str]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if hasattr(cls, "kind"):
            IMPORTERS[cls.kind] = cls

    def __init__(self, actor: Actor) -> None:
        self.actor = actor

    @abstractmethod
    def entries(
        self, files: Files, mappings: Iterable[str], report: Report
    ) -> Iterator[tuple[str, Entry]]:
        """Each entry's key and checked values. Entries with one key are one record."""

    @abstractmethod
    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        """What storing the record would take; None if it is stored already."""


class TableImporter(Importer[Entry]):
    aliases: ClassVar[Mapping[str, Sequence[str]]]

    @abstractmethod
    def read(self, line: Line) -> tuple[str, Entry]: ...

    def entries(
        self, files: Files, mappings: Iterable[str], report: Report
    ) -> Iterator[tuple[str, Entry]]:
        for line in read_lines(files, headings_for(self.aliases, mappings), report):
            try:
                if line.row.defect:
                    raise Invalid(line.row.defect)
                yield self.read(line)
            except Invalid as problem:
                report.rejected += 1
                report.errors.append(line.remark(problem.field, problem.detail))


def required(value: str, name: str) -> str:
    if not value:
        cause = f"The {name} is missing. If its column has another heading, map {name}=COLUMN."
        raise Invalid(cause, field=name)
    return value


def area_in(line: Line) -> Area | None:
    geometry = line.row.geometry
    if geometry is None or geometry.get("type") == "Point":
        return None
    area = read_area(geometry, field="geometry")
    if area.repair:
        line.warn("geometry", f"The shape was repaired: {area.repair}.")
    return area


def differences(line: Line, stored: Record, values: Mapping[str, Any]) -> dict[str, Any]:
    """The stated values that differ from a stored record's, warning of each that replaces one."""
    changes = {
        name: value for name, value in values.items() if value and value != getattr(stored, name)
    }
    for name, value in changes.items():
        if old := getattr(stored, name):
            line.warn(name, f"“{value}” replaces “{old}”.")
    return changes
