"""A board's columns. Rows hold cells by key, so renaming or moving a column touches no row."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from typing import Any, Self

from django.db import models
from django.utils.text import slugify

# The keys of the columns that name a row and give its overall status.
NAME, STATUS = "name", "status"


class ColumnType(models.TextChoices):
    STATUS = "status"
    NUMBER = "number"
    TEXT = "text"
    TIME = "time"
    PLACE = "place"
    CONTACT = "contact"
    PHOTO = "photo"


class Color(models.TextChoices):
    GREEN = "green"
    YELLOW = "yellow"
    RED = "red"
    BLUE = "blue"
    GRAY = "gray"


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    color: str = Color.GRAY.value
    # Nobody is expected to report on a row with this status, so it does not turn stale.
    is_settled: bool = False
    is_retired: bool = False


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    type: str
    choices: tuple[Choice, ...] = ()
    # Whether a number counts people or things, and so is whole and never negative.
    is_count: bool = False
    # Whether the public sees it in a row that has been published.
    is_public: bool = False
    is_retired: bool = False

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        choices = tuple(Choice(**each) for each in stored.get("choices", ()))
        return cls(**stored | {"choices": choices})

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"choices": [asdict(each) for each in self.choices]}

    @property
    def offered(self) -> list[Choice]:
        return [each for each in self.choices if not each.is_retired]

    def choice(self, value: object) -> Choice | None:
        return next((each for each in self.choices if each.value == value), None)


def new_key(label: str, taken: Collection[str]) -> str:
    """Return a permanent key for a column or a choice."""
    stem = "_".join(slugify(label).replace("_", "-").replace("-", " ").split())[:30].strip("_")
    # A database would read a key that is a number as a position in a list.
    stem = stem if stem[:1].isalpha() else f"item_{stem}".strip("_")
    key, count = stem, 1
    while key in taken:
        count += 1
        key = f"{stem}_{count}"
    return key
