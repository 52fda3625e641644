from dataclasses import dataclass
from functools import cached_property

from django.http import Http404
from django.urls import reverse
from django.utils.http import urlencode

from agencies.people.access import DISPATCH
from agencies.people.models import Person
from console.frame.listing import MAX_SEARCH_LENGTH
from console.frame.pages import Page
from console.frame.routing import page_at
from core.journal.models import Event
from incidents.base.log.models import LogEntry
from incidents.operations.resources.check_ins.models import CheckIn
from mac.search.queries import MAX_OFFSET, Result, Results, search
from mac.search.sources import Match

# Each kind's heading and icon.
HEADINGS = {
    "incident": ("Incidents", "siren"),
    "unit": ("Units", "truck"),
    "person": ("People", "users"),
    "request": ("Requests", "package"),
    "release": ("Releases", "megaphone"),
    "board_row": ("Status boards", "table-2"),
    "log_line": ("Log lines", "scroll-text"),
}
# The page of its own that a record has, or else the page of its scope that lists it.
OWN_PAGES = {
    "board_row": "board_row",
    "incident": "incident",
    "release": "release",
    "resource": "scanned_card",
    "resource_request": "resource_request",
}
LISTED_ON = {
    "appointment": "chart",
    "check_in": "resources",
    "commander": "command",
    "eoc_log_entry": "eoc_log",
    "eoc_member": "eoc",
    "jic_member": "jic",
    "log_entry": "log",
    "person": "agency",
    "representative": "desk",
}
FEW = 5


@dataclass(frozen=True)
class Group:
    kind: str
    heading: str
    icon: str
    # Each result with its address, which is blank if the viewer cannot open a page that shows it.
    rows: list[tuple[Result, str]]
    has_more: bool


@page_at("search/", name="search")
class Search(Page):
    template = "search/search.html"
    parts = {"search/_results": []}

    def admit(self) -> None:
        self.kind = self.request.GET.get("kind", "")
        if self.kind and self.kind not in HEADINGS:
            raise Http404

    @property
    def searched_for(self) -> str:
        return self.request.GET.get("search", "").strip()[:MAX_SEARCH_LENGTH]

    @property
    def offset(self) -> int:
        asked = self.request.GET.get("offset", "")[:9]
        return min(int(asked), MAX_OFFSET) if self.kind and asked.isdecimal() else 0

    @property
    def next_offset(self) -> int:
        return self.offset + self.page_size if self.kind else 0

    @property
    def natures(self) -> set[str]:
        return {each.incident.nature for each in self.found.results if each.incident}

    @cached_property
    def found(self) -> Results:
        limit = self.page_size if self.kind else FEW
        return search(
            self.viewer, self.searched_for, kind=self.kind, limit=limit, offset=self.offset
        )

    @cached_property
    def groups(self) -> list[Group]:
        results = self.found.results
        self.rights.load(r.match.found for r in results if isinstance(r.match.found, Person))
        return [
            Group(kind, heading, icon, rows, kind in self.found.more)
            for kind, (heading, icon) in HEADINGS.items()
            if (rows := [(r, self._address_of(r.match)) for r in results if r.kind == kind])
        ]

    def _address_of(self, match: Match) -> str:
        found, subject, scope = match.found, match.subject, match.scope
        if isinstance(found, Event):
            if scope.kind != "incident":
                return reverse(scope.kind, args=[scope.id])
            if subject.kind == "release":
                return reverse("release", args=[subject.id])
            return f"{_listed('log', match, q=_first_words(match.title))}#event-{found.seq}"
        if subject.kind in OWN_PAGES:
            return reverse(OWN_PAGES[subject.kind], args=[subject.id])
        if isinstance(found, Person) and not self.rights.may(DISPATCH, found):
            return ""
        # Narrow the list, because the row may not be on its first page.
        query = {"q": _first_words(match.title)}
        if isinstance(found, CheckIn) and found.released_at:
            query["only"] = "1"
        row = "" if isinstance(found, LogEntry) else f"#row-{subject.id}"
        return _listed(LISTED_ON[subject.kind], match, **query) + row


def _first_words(text: str) -> str:
    return " ".join(text.split()[:8])[:MAX_SEARCH_LENGTH]


def _listed(url_name: str, match: Match, **query: str) -> str:
    return f"{reverse(url_name, args=[match.scope.id])}?{urlencode(query)}"
