"""Turns journal events into the lines of the log pages."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any
from uuid import UUID

import orjson
from django.db.models import Min, QuerySet

from console.forms.amending import has_amend_form
from console.frame.listing import Listing
from console.frame.pages import Page, RecordPage
from console.frame.rights import Rights
from core.corrections.amendable import AMENDABLE
from core.corrections.strike_terms import STRIKABLE
from core.journal.models import Event
from core.journal.struck import STRIKE
from core.records import RECORD_TYPES, AnyScopeRecord, Record
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.log.models import LogEntry
from incidents.base.log.summaries import HIDDEN_KINDS, LATE_AFTER, notable_events, was_logged_late
from mac.eoc.log.models import EocLogEntry

STAFF_ENTRY_TYPES = ["log_entry.created", "log_entry.merged"]


@dataclass(frozen=True)
class Line:
    event: Event
    incident: Incident | None
    entry: LogEntry | None
    zone: str
    # Another event that struck the record, if any.
    strike: Event | None = None
    offers_strike: bool = False
    offers_amendment: bool = False

    @property
    def is_amended(self) -> bool:
        """Whether this is a staff entry that no longer reads as it did when it was written."""
        entry, event = self.entry, self.event
        if entry is None or event.type != "log_entry.created" or entry.revision == 1:
            return False
        return (
            entry.text != event.summary or abs(entry.occurred_at - event.occurred_at) > LATE_AFTER
        )

    @property
    def text(self) -> str:
        return self.entry.text if self.entry and self.is_amended else self.event.summary

    @property
    def occurred_at(self) -> datetime:
        return self.entry.occurred_at if self.entry and self.is_amended else self.event.occurred_at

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
        events = events.filter(subject_kind__in=[LogEntry.subject_kind, EocLogEntry.subject_kind])
    listing = page.listing(events.defer("data"), "summary", "actor_name", "on_behalf_of_name")
    incidents = Incident.objects.in_bulk({event.scope_id for event in listing.rows})
    entries = LogEntry.objects.in_bulk(
        {event.subject_id for event in listing.rows if event.type in STAFF_ENTRY_TYPES}
    )
    strikes = _strikes_of(listing.rows)
    # Times can be compared down the page only if every line is in the same zone.
    zone = page.zone
    # Only an incident's own log offers actions.
    beginnings = _beginnings_among(listing.rows) if isinstance(page, RecordPage) else set()

    def line(event: Event) -> Line:
        incident = incidents.get(event.scope_id)
        entry = entries.get(event.subject_id) if event.type in STAFF_ENTRY_TYPES else None
        if entry and incident and entry.incident_id == incident.id:
            entry.incident = incident
        strike = strikes.get(event.subject_id)
        offers = event.seq in beginnings and not strike and _is_likely_to_strike(page.rights, event)
        amends = offers and _is_likely_to_amend(page.rights, event)
        return Line(
            event, incident, entry, zone, None if strike == event else strike, offers, amends
        )

    return replace(listing, rows=[line(event) for event in listing.rows])


def _strikes_of(events: list[Event]) -> dict[UUID, Event]:
    strikes = Event.objects.filter(STRIKE, subject_id__in={each.subject_id for each in events})
    return {each.subject_id: each for each in strikes}


def _beginnings_among(events: list[Event]) -> set[int]:
    """Return the numbers of the events with which people entered records that can be struck."""
    entered = {
        each.subject_id
        for each in events
        if each.actor_id and RECORD_TYPES[each.subject_kind] in STRIKABLE
    }
    histories = Event.objects.filter(subject_id__in=entered).values("subject_id")
    return set(histories.annotate(first=Min("seq")).values_list("first", flat=True))


def _is_likely_to_strike(rights: Rights, event: Event) -> bool:
    """Judge by the event alone, so that the log loads no records. The dialog checks exactly."""
    terms = STRIKABLE[RECORD_TYPES[event.subject_kind]]
    needed = [roles.EDIT] if callable(terms.by) else terms.by
    is_own = event.actor_id == rights.viewer.account.id
    return is_own or any(rights.may_in(right, event.scope) for right in needed)


def _is_likely_to_amend(rights: Rights, event: Event) -> bool:
    model = RECORD_TYPES[event.subject_kind]
    needed = AMENDABLE[model].by if has_amend_form(model) else ()
    return any(rights.may_in(right, event.scope) for right in needed)
