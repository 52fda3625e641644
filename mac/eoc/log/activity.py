"""The ICS 214 of a seat: one copy for each time that someone signed in to it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Q
from django.utils import timezone

from core.access.policy import Viewer
from core.journal.queries import visible_events
from core.journal.struck import without_struck
from core.times import local_text
from incidents.base.log.summaries import HIDDEN_KINDS
from incidents.ics_forms.record_forms import UNLOGGED_KINDS, UNLOGGED_TYPES, as_amended
from incidents.ics_forms.rendering import form_pdf
from incidents.ics_forms.sheets import Sheet, clipped
from incidents.logistics.requests.models import Requisition, ResourceRequest
from mac.eoc.boards.models import StatusBoard
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.periods.models import EocPeriod
from mac.eoc.requests.queries import without_incident_at
from mac.eoc.seats.models import EocSeat, SeatSignIn
from mac.eoc.staffing.coverage import incidents_open_since
from mac.eoc.staffing.models import EocPriority

# Entries are read as records, in their amended words. A ranking and a request each have one line.
LISTED_OTHERWISE = [
    each.subject_kind for each in (EocLogEntry, SignificantEvent, EocSeat, EocPriority, Requisition)
]
# An import can add thousands of rows.
MAX_LINES_FOR_A_BOARD = 50


@dataclass(frozen=True)
class Title:
    marked_name: str
    # A seat can serve an exercise and an actual event in one shift, so each line has its own mark.
    is_exercise: bool = False


def activity_log_pdf(seat: EocSeat, viewer: Viewer, period: EocPeriod | None = None) -> bytes:
    sign_ins = seat.sign_ins.select_related("agency", "person__account").order_by("started_at")
    if period:
        sign_ins = sign_ins.filter(started_at__lt=period.ends_at)
        sign_ins = sign_ins.exclude(ended_at__lt=period.starts_at)
    sheets = [_sheet(seat, each, viewer, period) for each in sign_ins]
    return form_pdf("214", sheets or [_blank(seat)], Title(f"{seat}, {seat.eoc}"))


def _blank(seat: EocSeat) -> Sheet:
    values = {"1": clipped(seat.eoc), "4": seat.name}
    return {"form": "214", "subject": seat.name, "is_draft": False, "values": values}


def _sheet(seat: EocSeat, holder: SeatSignIn, viewer: Viewer, period: EocPeriod | None) -> Sheet:
    zone, now = seat.eoc.time_zone, timezone.now()
    since, until = holder.started_at, holder.ended_at or now
    lines = sorted(_activities(holder, viewer, since, until))
    if period:
        lines = [line for line in lines if period.starts_at <= line[0] < period.ends_at]
        since, until = period.starts_at, period.ends_at
    span = f"{local_text(since, zone)} to {local_text(until, zone)}"
    sheet = _blank(seat)
    sheet["subject"] = f"{holder}, {seat}"
    sheet["values"] |= {
        "2": f"No. {period.number}: {span}" if period else span,
        "3": holder.name,
        "5": holder.agency.name,
        "7": [[local_text(at, zone, year=False), text] for at, text in lines],
        "8": f"MACS, from the EOC's record, {local_text(now, zone)}",
    }
    return sheet


def _activities(
    holder: SeatSignIn, viewer: Viewer, since: datetime, until: datetime
) -> Iterator[tuple[datetime, str]]:
    """Yield what the holder logged, and what they did in the EOC's work and at its incidents."""
    for entry in EocLogEntry.objects.filter(sign_in=holder):
        yield entry.occurred_at, f"EXERCISE: {entry}" if entry.is_exercise else entry.text

    by_holder = Q(on_behalf_of_id=holder.person_id)
    if account := getattr(holder.person, "account", None):
        by_holder |= Q(actor_id=account.id, on_behalf_of_id=None)
    incidents = incidents_open_since(holder.eoc, since).filter(is_restricted=False).in_bulk()
    boards = StatusBoard.objects.filter(Q(eoc=holder.eoc) | Q(incident__in=incidents)).in_bulk()
    # A board, and a request with no incident, each have a journal of their own.
    requisitions = ResourceRequest.objects.filter(without_incident_at(holder.eoc))
    events = visible_events(viewer).filter(
        Q(scope_id__in=[holder.eoc_id, *incidents, *boards])
        | Q(scope_id__in=requisitions.values("requisition"))
    )
    done = Q(occurred_at__range=(since, until)) & ~Q(subject_kind=holder.subject_kind) & by_holder
    events = without_struck(events.filter(done | Q(subject_id=holder.id)))
    events = events.exclude(type__in=UNLOGGED_TYPES)
    events = events.exclude(subject_kind__in=[*HIDDEN_KINDS, *UNLOGGED_KINDS, *LISTED_OTHERWISE])
    for scope_id, count in events.order_by().values_list("scope_id").annotate(n=Count("*")):
        own, board = events.filter(scope_id=scope_id), boards.get(scope_id)
        incident = incidents.get(board.incident_id if board else scope_id)
        prefix = f"{incident.marked_name}: " if incident else ""
        if board and count > MAX_LINES_FOR_A_BOARD:
            yield own.latest("occurred_at").occurred_at, f"{prefix}{board}: {count:,} updates"
        else:
            yield from ((at, prefix + summary) for at, summary in as_amended(own))
