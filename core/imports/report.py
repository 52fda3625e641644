from dataclasses import dataclass, field
from typing import Literal
from uuid import UUID


@dataclass(frozen=True, slots=True)
class Remark:
    file: str
    row: int | None
    column: str | None
    cause: str

    def __str__(self) -> str:
        place = [self.file, self.row and f"row {self.row}", self.column]
        return f"{', '.join(part for part in place if part)}: {self.cause}"


@dataclass(frozen=True, slots=True)
class Difference:
    column: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.column}: " + (f"“{self.old}” to " if self.old else "") + f"“{self.new}”"


@dataclass(frozen=True, slots=True)
class Effect:
    """What a row does to one record."""

    file: str
    row: int | None
    action: Literal["create", "update"]
    record: str
    differences: tuple[Difference, ...] = ()

    def __str__(self) -> str:
        text = "; ".join([f"{self.action} {self.record}", *map(str, self.differences)])
        return str(Remark(self.file, self.row, None, text))


@dataclass
class Report:
    """The result of an import. `rejected` counts rows, and the other counts are of records."""

    created: int = 0
    updated: int = 0
    unchanged: int = 0
    rejected: int = 0
    # False for a dry run, or if errors stopped the import. The counts then show what would happen.
    applied: bool = False
    # The id of the `Import` record, or None if nothing was stored.
    id: UUID | None = None
    errors: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    changes: list[Effect] = field(default_factory=list)
    # The column from which each field was read.
    columns: dict[str, str] = field(default_factory=dict)
    unused_columns: list[str] = field(default_factory=list)

    def count(self, effect: Effect, by: int = 1) -> None:
        if effect.action == "create":
            self.created += by
        else:
            self.updated += by

    def reject(self, remark: Remark, rows: int = 1) -> None:
        self.rejected += rows
        self.errors.append(remark)

    @property
    def has_unreadable_file(self) -> bool:
        """Whether an error affects a whole file, so that skipping rows cannot help."""
        return any(each.row is None for each in self.errors)
