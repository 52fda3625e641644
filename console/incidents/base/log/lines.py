"""Turns journal events into the lines of the log pages."""

from dataclasses import dataclass, replace
from typing import Any

from django.db.models import QuerySet

from console.frame.listing import Listing
from console.frame.pages import Page
from core.journal.models import Event
from core.records import RECORD_TYPES, AnyScopeRecord, Record
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry
from incidents.base.log.summaries import HIDDEN_KINDS, notable_events, was_logged_late

STAFF_ENTRY_TYPES = ["log_entry.created", "log_entry.merged"]


@dataclass(frozen=True)
class Line:
    event: Event
    incident: Incident | None
    entry: LogEntry | None
    zone: str

    @property
    def is_late(self) -> bool:
        return was_logged_late(self.event)


def logged_record_types(*scope_kinds: str) -> list[type[Record]]:
    return [
        model
        for kind, model in RECORD_TYPES.items()
        if kind not in HIDDEN_KINDS
        and (issubclass(model, AnyScopeRecord) or model.scope_kind_of_type() in scope_kinds)
    ]


def read_log(page: Page, events: QuerySet[Event]) -> Listing[Any]:
    """Return one page of the given events, filtered by the page's search box."""
    events = notable_events(events)
    if page.request.GET.get("only"):
        events = events.filter(subject_kind=LogEntry.subject_kind)
    listing = page.listing(events.defer("data"), "summary", "actor_name", "on_behalf_of_name")
    incidents = Incident.objects.in_bulk({event.scope_id for event in listing.rows})
    entries = LogEntry.objects.in_bulk(
        {event.subject_id for event in listing.rows if event.type in STAFF_ENTRY_TYPES}
    )

    def line(event: Event) -> Line:
        incident = incidents.get(event.scope_id)
        entry = entries.get(event.subject_id) if event.type in STAFF_ENTRY_TYPES else None
        if entry and incident and entry.incident_id == incident.id:
            entry.incident = incident
        return Line(event, incident, entry, incident.time_zone if incident else page.zone)

    return replace(listing, rows=[line(event) for event in listing.rows])
