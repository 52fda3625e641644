from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict

from core.search import containing

T = TypeVar("T")
U = TypeVar("U")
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


class Shortlist(list[T]):
    """The first rows of a list. `frame/rest.html` says how many more there are, with a link."""

    def __init__(self, rows: Iterable[T], name: str, more: int = 0, address: str = "") -> None:
        super().__init__(rows)
        self.name, self.more, self.address = name, more, address

    @classmethod
    def of(
        cls, name: str, records: QuerySet[Any] | Sequence[Any], request: HttpRequest, length: int
    ) -> "Shortlist[Any]":
        if name in request.GET.getlist("all"):
            return Shortlist(records, name)
        rows = list(records[: length + 1])
        if len(rows) <= length:
            return Shortlist(rows, name)
        total = records.count() if isinstance(records, QuerySet) else len(records)
        query = request.GET.copy()
        query.pop("part", None)
        query.appendlist("all", name)
        address = f"{request.path}?{query.urlencode()}#row-{rows[length - 1].id}"
        return Shortlist(rows[:length], name, total - length, address)

    def showing(self, rows: Iterable[U]) -> "Shortlist[U]":
        """Return the same list, with each row in another form."""
        return Shortlist(rows, self.name, self.more, self.address)
