"""Each kind of record declares here how it is struck, or why it cannot be.

A capability makes its declarations in a module named `striking.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from core.records import Record

R = TypeVar("R", bound=Record)

# Whether someone has a right in a record's scope.
May = Callable[[str, Record], bool]
# Takes the `Strike` in progress and the record that is being struck.
Step = Callable[[Any, R], object]


@dataclass(frozen=True)
class StrikeTerms:
    by: tuple[str, ...] | Callable[[May, Any], bool]
    or_author: str
    first: Step[Any] | None
    then: Step[Any] | None

    def permit(self, may: May, record: Record) -> bool:
        """Return whether rights alone allow the strike, whoever entered the record."""
        if callable(self.by):
            return self.by(may, record)
        return any(may(right, record) for right in self.by)


STRIKABLE: dict[type[Record], StrikeTerms] = {}
# These have their own `strike/`, from release 0.1.0, and stay in their lists with a mark.
STRUCK_IN_PLACE: set[type[Record]] = set()
# Why each of these cannot be struck, and what to do instead.
NOT_STRIKABLE: dict[type[Record], str] = {}

SYSTEM_MADE = "MACS keeps it in step with other records. Correct those."


def strikable(
    model: type[R],
    *,
    by: str | tuple[str, ...] | Callable[[May, R], bool],
    or_author: str = "",
    first: Step[R] | None = None,
    then: Step[R] | None = None,
) -> None:
    """Give a kind of record the `strike/` route.

    `by` is the right that it takes, or any of several. `or_author` is the right with which the
    person who entered the record can strike it, until someone else changes it. `first` refuses the
    strike, or ends the record in the ordinary way so that the same guards apply. `then` corrects
    what was copied from the record, once it is gone.
    """
    STRIKABLE[model] = StrikeTerms((by,) if isinstance(by, str) else by, or_author, first, then)


def struck_in_place(*models: type[Record]) -> None:
    STRUCK_IN_PLACE.update(models)


def not_strikable(*models: type[Record], because: str) -> None:
    NOT_STRIKABLE.update(dict.fromkeys(models, because))
