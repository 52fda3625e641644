from dataclasses import dataclass, field


@dataclass(frozen=True)
class Remark:
    file: str
    row: int | None
    column: str | None
    cause: str

    def __str__(self) -> str:
        place = [self.file, self.row and f"row {self.row}", self.column]
        return f"{', '.join(part for part in place if part)}: {self.cause}"


@dataclass
class Report:
    """The counts are of records of the kind imported, except `rejected`, which counts rows."""

    created: int = 0
    updated: int = 0
    unchanged: int = 0
    rejected: int = 0
    # False for a dry run, or when errors stopped it: the counts then say what would happen.
    applied: bool = False
    errors: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    unused_columns: list[str] = field(default_factory=list)
