"""What the search box looks through, and how each match is described."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Case, Q, QuerySet, When

from agencies.inventory.models import Resource
from agencies.people.models import Person
from core.access.policy import Viewer
from core.journal.models import Event
from core.journal.queries import search_events, visible_events
from core.journal.struck import without_struck
from core.records import Record, Ref
from core.search import containing
from core.tables.columns import fold
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry
from incidents.base.log.summaries import notable_events
from incidents.importing.columns import KINDS
from incidents.logistics.requests.models import ORDER_NUMBER, ResourceRequest
from incidents.operations.command.commanders.models import Commander
from incidents.operations.liaison.participation.models import Representative
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.check_ins.models import CheckIn
from mac.eoc.boards.models import BoardRow
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.staffing.models import EocMember
from mac.information.jic.models import JicMember
from mac.information.releases.models import Release

LOGGED_SCOPES = ["incident", "eoc", "area_command"]
ENTRY_KINDS = [each.subject_kind for each in (LogEntry, EocLogEntry, SignificantEvent)]
# A struck incident keeps its rows, and nothing in it is to be found.
STRUCK_INCIDENTS = Incident.objects.filter(struck_at__isnull=False).values("id")


@dataclass(frozen=True)
class Match:
    # The record that matched, or the event if it is a line that MACS logged.
    found: Record | Event
    title: str
    details: Sequence[object]
    occurred_at: datetime | None = None

    @property
    def subject(self) -> Ref:
        return self.found.subject if isinstance(self.found, Event) else self.found.ref

    @property
    def scope(self) -> Ref:
        return self.found.scope

    @property
    def detail(self) -> str:
        return " · ".join(str(each) for each in self.details if each)


@dataclass(frozen=True)
class Records:
    """One kind of record. A record whose first field is exactly what was typed comes first."""

    rows: QuerySet[Any]
    fields: Sequence[str]
    describe: Callable[[Any], Match]
    # Records that are over come after the others.
    is_over: Q | None = None
    # Another way in which all that was typed can match.
    also: Callable[[str], Q | None] = lambda words: None

    def find(self, viewer: Viewer, words: str, limit: int) -> list[Match]:
        is_exact = Q((f"{self.fields[0]}__folded", words))
        order = [Case(When(is_exact, then=0), default=1)]
        if self.is_over:
            order.append(Case(When(self.is_over, then=1), default=0))
        rows = self.rows.exclude(Q((f"{self.rows.model.scope_column}__in", STRUCK_INCIDENTS)))
        visible = viewer.visible(rows)
        rows = containing(visible, words, self.fields)
        if other := self.also(words):
            rows |= visible.filter(other)
        return [self.describe(row) for row in rows.order_by(*order, "-created_at", "id")[:limit]]


class LoggedEvents:
    """The lines that MACS logs. Staff entries are searched as records, in their amended words."""

    def find(self, viewer: Viewer, words: str, limit: int) -> list[Match]:
        events = visible_events(viewer).filter(scope_kind__in=LOGGED_SCOPES)
        events = events.exclude(scope_id__in=STRUCK_INCIDENTS)
        events = without_struck(notable_events(events)).exclude(subject_kind__in=ENTRY_KINDS)
        newest = search_events(events, words).defer("data").order_by("-seq")[:limit]
        return [Match(each, each.summary, [each.actor_name], each.occurred_at) for each in newest]


def _postings(rows: QuerySet[Any], position: Callable[[Any], str]) -> Records:
    return Records(
        rows.select_related("agency"),
        ["name"],
        lambda each: Match(
            each, each.name, [position(each), each.agency, each.ended_at and "Ended"]
        ),
        Q(ended_at__isnull=False),
    )


def _of_kind(words: str) -> Q | None:
    """People say `wildfire` for a wildland fire, as their files do."""
    kind = KINDS.get(fold(words))
    return Q(kind=kind) if kind else None


def _with_phone(words: str) -> Q | None:
    """A phone number matches however it was punctuated."""
    if not re.fullmatch(r"[\d\s().+-]{7,20}", words, re.ASCII):
        return None
    digits = re.sub(r"\D", "", words)[-10:]
    return Q(phone__regex=r"\D*".join(digits)) if len(digits) >= 7 else None


INCIDENTS = Records(
    Incident.objects.all(),
    ["name", "number", "location", "kind", "description"],
    lambda each: Match(
        each,
        each.name,
        [each.number, each.get_kind_display(), each.location, each.get_status_display()],
    ),
    ~Q(status=Incident.Status.OPEN),
    also=_of_kind,
)
CHECK_INS = Records(
    CheckIn.objects.select_related("agency"),
    ["name", "leader", "order_number", "agency__name"],
    lambda each: Match(each, each.name, [each.agency, each.leader, each.get_status_display()]),
    Q(released_at__isnull=False),
)
INVENTORY = Records(
    Resource.objects.select_related("agency"),
    ["name", "agency__name"],
    lambda each: Match(each, each.name, [each.agency, "Inventory"]),
)
COMMANDERS = _postings(Commander.objects.all(), lambda each: "Commander")
STAFF = _postings(Appointment.objects.all(), lambda each: each.title)
REPRESENTATIVES = Records(
    Representative.objects.select_related("agency"),
    ["name", "title", "agency__name"],
    lambda each: Match(
        each, each.name, ["Representative", each.agency, each.phone, each.get_status_display()]
    ),
    Q(checked_out_at__isnull=False),
    also=_with_phone,
)
EOC_STAFF = _postings(EocMember.objects.select_related("eoc"), lambda each: str(each.eoc))
JIC_STAFF = _postings(JicMember.objects.select_related("jic"), lambda each: str(each.jic))
ROSTERS = Records(
    Person.objects.select_related("agency"),
    ["name", "rank"],
    lambda each: Match(each, each.name, [each.rank, each.agency, each.phone]),
    Q(is_active=False),
    also=_with_phone,
)
REQUESTS = Records(
    ResourceRequest.objects.alias(numbered=ORDER_NUMBER),
    ["numbered", "kind", "item", "purpose", "report_to", "requested_by", "requested_for"],
    lambda each: Match(
        each, str(each), [each.requested_for, each.purpose, each.get_status_display()]
    ),
)
RELEASES = Records(
    Release.objects.all(),
    ["title", "body"],
    lambda each: Match(each, each.title, [each.get_kind_display(), each.get_status_display()]),
)
BOARD_ROWS = Records(
    BoardRow.objects.exclude(board__incident__in=STRUCK_INCIDENTS).select_related(
        "board__eoc", "board__incident"
    ),
    ["name", "words"],
    lambda each: Match(
        each, each.name, [each.board, each.board.owner_name, each.status_choice.label]
    ),
    Q(board__retired_at__isnull=False),
)
STAFF_ENTRIES = Records(
    LogEntry.objects.filter(struck_at=None),
    ["text", "author_name"],
    lambda each: Match(each, each.text, [each.author_name], each.occurred_at),
)
EOC_ENTRIES = Records(
    EocLogEntry.objects.all(),
    ["text", "author_name"],
    lambda each: Match(
        each, each.text, [each.author_name, each.is_exercise and "Exercise"], each.occurred_at
    ),
)

# The kinds of result, in the order in which they are shown.
SOURCES: dict[str, Sequence[Records | LoggedEvents]] = {
    "incident": [INCIDENTS],
    "unit": [CHECK_INS, INVENTORY],
    "person": [COMMANDERS, STAFF, REPRESENTATIVES, EOC_STAFF, JIC_STAFF, ROSTERS],
    "request": [REQUESTS],
    "release": [RELEASES],
    "board_row": [BOARD_ROWS],
    "log_line": [STAFF_ENTRIES, EOC_ENTRIES, LoggedEvents()],
}
