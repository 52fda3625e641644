from dataclasses import dataclass

from core.tables.errors import TableError

MEGABYTE = 1024 * 1024


@dataclass(frozen=True, kw_only=True)
class Limits:
    size: int = 50 * MEGABYTE
    unpacked_size: int = 200 * MEGABYTE
    rows: int = 200_000
    cells: int = 10_000_000
    nesting: int = 32


def check_limit(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise TableError(
            f"The file is over the limit of {limit:,} {what}. "
            "Remove what is not needed, or split it into smaller files."
        )
