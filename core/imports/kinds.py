"""The importer base classes, and the registry of importers that higher layers define."""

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
    """A field that a file can supply. A column without `help` is left out of the template."""

    help: str = ""
    aliases: Sequence[str] = ()
    # Whether one value for the whole file makes sense.
    is_common: bool = False


@dataclass(frozen=True, slots=True)
class Entry:
    """The parsed content of one row."""

    line: Line
    values: dict[str, Any]
    area: Area | None = None
    # Data for the record that is not one of its model fields.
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
    """Reads files and plans changes without writing, so a file with errors changes nothing."""

    kind: ClassVar[str]
    columns: Mapping[str, Column] = {}
    # Anyone with this right in a scope can import into that scope. If it is empty, only
    # administrators can import.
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
        return viewer.may_anywhere(cls.right) if cls.right else viewer.account.has_admin_access

    @classmethod
    def columns_given(cls, actor: Actor, values: Mapping[str, str]) -> Mapping[str, Column]:
        """Return the fields, which may depend on a default value, such as the chosen board."""
        return cls.columns

    @classmethod
    def template(cls) -> list[str]:
        return [name for name, column in cls.columns.items() if column.help]

    @abstractmethod
    def changes(self, files: Files) -> Iterator[Change | None]:
        """Yield the change needed for each record in the files, or None if it is up to date."""


class TableImporter(Importer):
    # Required columns. A file must have at least one field from each of these groups.
    needs: ClassVar[Sequence[Sequence[str]]] = [["name"]]

    @abstractmethod
    def read(self, line: Line) -> tuple[object, Entry]:
        """Return the row's key and validated values. Rows with the same key are one record."""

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
        """Return the records in the order in which to store them."""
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
            if missing := next((n[0] for n in self.needs if not any(map(source.has, n))), None):
                cause = (
                    f"No column was found for {missing}. Choose one with --map {missing}=COLUMN."
                )
                self.report.reject(Remark(name, None, missing, cause), len(source.table.rows))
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
