"""Turns journal events into the lines of the log pages."""

from dataclasses import dataclass, replace
from typing import Any
from uuid import UUID

import orjson
from django.db.models import Min, QuerySet

from console.frame.listing import Listing
from console.frame.pages import Page
from core.corrections.strike_terms import STRIKABLE
from core.journal.models import Event
from core.journal.struck import STRIKE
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
    # Another event that struck the record, if any.
    strike: Event | None = None
    # The record that someone entered with this event, if it is of a kind that can be struck.
    entered: Record | None = None

    @property
    def strike_reason(self) -> str:
        return str(orjson.loads(self.strike.data).get("strike_reason", "")) if self.strike else ""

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
    strikes, entered = _strikes_of(listing.rows), _entered_by(listing.rows)

    def line(event: Event) -> Line:
        incident = incidents.get(event.scope_id)
        entry = entries.get(event.subject_id) if event.type in STAFF_ENTRY_TYPES else None
        if entry and incident and entry.incident_id == incident.id:
            entry.incident = incident
        zone, strike = incident.time_zone if incident else page.zone, strikes.get(event.subject_id)
        return Line(
            event,
            incident,
            entry,
            zone,
            None if strike == event else strike,
            entered.get(event.seq),
        )

    return replace(listing, rows=[line(event) for event in listing.rows])


def _strikes_of(events: list[Event]) -> dict[UUID, Event]:
    strikes = Event.objects.filter(STRIKE, subject_id__in={each.subject_id for each in events})
    return {each.subject_id: each for each in strikes}


def _entered_by(events: list[Event]) -> dict[int, Record]:
    """Return the strikable records that these events began, by the event's number."""
    by_people = {
        each.subject_id: RECORD_TYPES[each.subject_kind]
        for each in events
        if each.actor_id and RECORD_TYPES[each.subject_kind] in STRIKABLE
    }
    histories = Event.objects.filter(subject_id__in=by_people).values("subject_id")
    began = dict(histories.annotate(first=Min("seq")).values_list("subject_id", "first"))
    new = [each.subject_id for each in events if began.get(each.subject_id) == each.seq]
    return {
        began[record.id]: record
        for model in {by_people[each] for each in new}
        for record in model._default_manager.filter(pk__in=new)
    }
