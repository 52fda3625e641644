from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import QueryDict

from core.search import containing

T = TypeVar("T")
MAX_SEARCH_LENGTH = 200


@dataclass(frozen=True)
class Listing(Generic[T]):
    """One page of a long list, filtered by the words in the page's search box."""

    rows: list[T]
    words: str
    start: int
    length: int
    has_more: bool

    @classmethod
    def of(
        cls, records: QuerySet[Any], query: QueryDict, search_fields: Sequence[str], length: int
    ) -> "Listing[Any]":
        words, start = query.get("q", "")[:MAX_SEARCH_LENGTH], query.get("start", "")[:9]
        first = int(start) if start.isdecimal() else 0
        rows = list(containing(records, words, search_fields)[first : first + length + 1])
        if first and not rows:
            # The rows on this page have gone, but the list may not be empty.
            first, rows = 0, list(containing(records, words, search_fields)[: length + 1])
        return Listing(rows[:length], words, first, length, len(rows) > length)

    @property
    def next_start(self) -> int:
        return self.start + self.length

    @property
    def previous_start(self) -> int:
        return max(self.start - self.length, 0)
