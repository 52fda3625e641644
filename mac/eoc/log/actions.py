from typing import Any

from django.db.models import Q

from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base.log.models import LogEntry
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.staffing.access import WRITE_LOG
from mac.eoc.staffing.coverage import incidents_open_since
from mac.eoc.staffing.models import Eoc


@action
def write_eoc_entry(
    *,
    actor: Actor,
    eoc: Eoc,
    text: str,
    seat: EocSeat | None = None,
    is_significant: bool = False,
    **details: Any,
) -> EocLogEntry:
    """Add an entry to an EOC's log. Provide `occurred_at` for something that is logged late."""
    actor.authorize(WRITE_LOG, eoc)
    sign_in = _sign_in_of(actor, eoc, seat)
    if "is_exercise" not in details:
        details["is_exercise"] = eoc.is_exercising()
    entry = EocLogEntry(
        eoc=eoc,
        text=text,
        seat=sign_in.seat if sign_in else None,
        sign_in=sign_in,
        author=actor.account,
        author_name=actor.responsible_name,
        occurred_at=actor.now(),
        **details,
    )
    writing.save(actor, entry, "created", f"EXERCISE: {text}" if entry.is_exercise else text)
    if is_significant:
        promote_entry(actor=actor, eoc=eoc, eoc_log_entry=entry)
    return entry


@action
def promote_entry(
    *,
    actor: Actor,
    eoc: Eoc,
    eoc_log_entry: EocLogEntry | None = None,
    log_entry: LogEntry | None = None,
    **details: Any,
) -> SignificantEvent:
    """Make a significant event of an entry in the EOC's log, or in the log of one of its incidents.

    If the entry already is one, nothing changes.
    """
    entry = eoc_log_entry or log_entry
    if entry is None or (eoc_log_entry and log_entry):
        raise Invalid(
            "Give either `eoc_log_entry` or `log_entry`.", code="required", field="eoc_log_entry"
        )
    lock(eoc, entry)
    actor.authorize(WRITE_LOG, eoc)
    if isinstance(entry, LogEntry):
        _require_shareable(actor, eoc, entry)
    elif entry.eoc_id != eoc.id:
        raise Invalid(f"This entry is not in the log of {eoc}.", field="eoc_log_entry")
    source = {"eoc_log_entry": eoc_log_entry, "log_entry": log_entry}
    if existing := eoc.significant_events.filter(**source).first():
        return existing
    event = SignificantEvent.within(
        entry.incident if isinstance(entry, LogEntry) else eoc,
        eoc=eoc,
        text=entry.text,
        occurred_at=entry.occurred_at,
        promoted_by=actor.responsible_name,
        **source,
        **details,
    )
    return writing.save(actor, event, "promoted", f"Significant event at {eoc}: {event}")


def _require_shareable(actor: Actor, eoc: Eoc, entry: LogEntry) -> None:
    actor.authorize(VIEW, entry)
    if entry.struck_at:
        raise Conflict("This entry has been struck.", code="struck", field="log_entry")
    if entry.incident.is_restricted:
        raise Conflict(
            f"{entry.incident} is restricted, so its log cannot be shared with an EOC.",
            code="incident_restricted",
            field="log_entry",
        )
    if not incidents_open_since(eoc, entry.incident.started_at).contains(entry.incident):
        raise Invalid(f"{entry.incident} is not an incident of {eoc}.", field="log_entry")


def _sign_in_of(actor: Actor, eoc: Eoc, seat: EocSeat | None) -> SeatSignIn | None:
    """Return the author's sign-in at the time, or else their next one, for an earlier event."""
    own = SeatSignIn.objects.filter(eoc=eoc, person=actor.responsible_person_id)
    own, now = own.order_by("started_at"), actor.now()
    if seat:
        own = own.filter(seat=seat)
    unfinished = own.filter(Q(ended_at=None) | Q(ended_at__gte=now))
    found = unfinished.filter(started_at__lte=now).last() or unfinished.first()
    if seat and not (found := found or own.last()):
        raise Invalid(f"{actor.responsible_name} has not signed in to {seat}.", field="seat")
    return found
