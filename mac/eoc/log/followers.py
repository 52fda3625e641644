"""A significant event says what its entry says, and goes when the entry is struck."""

from core.access.actor import MACS
from core.corrections.striking import Strike
from core.journal import writing
from core.journal.following import follows
from core.journal.locks import lock
from incidents.base.log.models import LogEntry
from mac.eoc.log.models import EocLogEntry, SignificantEvent


@follows(LogEntry)
def follow_incident_entry(entry: LogEntry) -> None:
    # A new entry cannot have been promoted, and writing one must stay cheap.
    if entry.revision == 1:
        return
    for event in SignificantEvent.objects.filter(log_entry=entry):
        lock(event)
        if entry.struck_at:
            Strike(MACS, entry.strike_reason).remove(event)
        else:
            _copy(entry, event)


@follows(EocLogEntry)
def follow_eoc_entry(entry: EocLogEntry) -> None:
    for event in entry.significant_events.all():
        _copy(entry, event)


def _copy(entry: EocLogEntry | LogEntry, event: SignificantEvent) -> None:
    # A merge moves the entry to the surviving incident, and the event goes with it.
    copied = {"text": entry.text, "occurred_at": entry.occurred_at, "scope_id": entry.scope.id}
    writing.amend(MACS, event, copied)
