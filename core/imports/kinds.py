"""What an importer is, and the kinds that the layers above have registered."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from core.access.actor import Actor
from core.access.policy import Viewer
from core.geometry import Area
from core.imports.lines import Hints, Line, Source
from core.imports.report import Difference, Effect, Remark, Report
from core.problems import Invalid, Problem
from core.tables.columns import Headings
from core.tables.errors import TableError
from core.tables.limits import Limits
from core.tables.reading import read_table

# Each file's name and content.
Files = Iterable[tuple[str, bytes]]

IMPORTERS: dict[str, type["Importer"]] = {}


@dataclass(frozen=True, slots=True)
class Change:
    effect: Effect
    apply: Callable[[], object]


@dataclass(frozen=True)
class Column:
    """A field as a file may give it. One with no `help` is left out of the template."""

    help: str = ""
    aliases: Sequence[str] = ()
    # Whether one value for the whole file makes sense.
    is_common: bool = False


@dataclass(frozen=True, slots=True)
class Entry:
    """What one row says."""

    line: Line
    values: dict[str, Any]
    area: Area | None = None
    # What belongs to the record without being one of its fields.
    more: Mapping[str, Any] = field(default_factory=dict)

    def creates(self, record: object, apply: Callable[[], object]) -> Change:
        return Change(self._effect("create", record, ()), apply)

    def updates(
        self, record: object, differences: Iterable[Difference], apply: Callable[[], object]
    ) -> Change | None:
        effect = self._effect("update", record, tuple(differences))
        return Change(effect, apply) if effect.differences else None

    def _effect(
        self,
        action: Literal["create", "update"],
        record: object,
        differences: tuple[Difference, ...],
    ) -> Effect:
        return Effect(self.line.source.name, self.line.row.number, action, str(record), differences)


class Importer(ABC):
    """Reads and plans without writing, so that a file with errors changes nothing."""

    kind: ClassVar[str]
    columns: ClassVar[Mapping[str, Column]] = {}
    # Whoever has this right somewhere may import for there. With none, only administrators may.
    right: ClassVar[str] = ""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if hasattr(cls, "kind"):
            IMPORTERS[cls.kind] = cls

    def __init__(self, actor: Actor, hints: Hints, report: Report) -> None:
        self.actor, self.hints, self.report = actor, hints, report
        for option, fields in [("map", hints.columns), ("set", hints.values)]:
            if unknown := fields.keys() - self.columns.keys():
                offered = ", ".join(self.columns) or f"none, since {self.kind} have no columns"
                cause = f"There is no field “{min(unknown)}”. Choose from: {offered}."
                raise Invalid(cause, field=option)

    @classmethod
    def is_open_to(cls, viewer: Viewer) -> bool:
        return viewer.may_anywhere(cls.right) if cls.right else viewer.account.administers

    @classmethod
    def template(cls) -> list[str]:
        return [name for name, column in cls.columns.items() if column.help]

    @abstractmethod
    def changes(self, files: Files) -> Iterator[Change | None]:
        """For each record in the files, what storing it takes; None if it is stored already."""


class TableImporter(Importer):
    # A file needs a column for one of the fields in each of these.
    needs: ClassVar[Sequence[Sequence[str]]] = [["name"]]

    @abstractmethod
    def read(self, line: Line) -> tuple[object, Entry]:
        """The row's key and checked values. Rows with one key are one record."""

    @abstractmethod
    def plan(self, key: Any, entries: list[Entry]) -> Change | None: ...

    def changes(self, files: Files) -> Iterator[Change | None]:
        records = defaultdict(list)
        for line in self._lines(files):
            try:
                if line.row.defect:
                    raise Invalid(line.row.defect)
                key, entry = self.read(line)
                records[key].append(entry)
            except Problem as problem:
                self.report.reject(line.remark(problem.field, problem.detail))
        for key, entries in self.in_order(records):
            try:
                yield self.plan(key, entries)
            except Problem as problem:
                remark = entries[0].line.remark(problem.field, problem.detail)
                self.report.reject(remark, len(entries))

    def in_order(self, records: dict[Any, list[Entry]]) -> Iterable[tuple[Any, list[Entry]]]:
        """The order in which to store them."""
        return records.items()

    def _lines(self, files: Files) -> Iterator[Line]:
        aliases = {name: column.aliases for name, column in self.columns.items()}
        headings = Headings(aliases, self.hints.columns)
        for name, content in files:
            try:
                source = self._open(name, content, headings)
            except TableError as error:
                self.report.errors.append(Remark(name, None, None, str(error)))
                continue
            if lacking := next((n[0] for n in self.needs if not any(map(source.has, n))), None):
                cause = f"No column holds the {lacking}. Name it with --map {lacking}=COLUMN."
                self.report.reject(Remark(name, None, lacking, cause), len(source.table.rows))
                continue
            yield from (Line(source, row) for row in source.table.rows)

    def _open(self, name: str, content: bytes, headings: Headings) -> Source:
        table, report = read_table(content, headings, Limits()), self.report
        match = headings.match(table.columns)
        notes = table.notes if table.rows else [*table.notes, "The file has no rows."]
        report.warnings += [Remark(name, None, None, note) for note in notes]
        report.columns |= match.columns
        report.unused_columns = list(dict.fromkeys([*report.unused_columns, *match.unused]))
        return Source(name, table, match.columns, self.hints, report)
