"""Amending a period's times, even after it has started or ended."""

from django.utils import timezone

from core.access.actor import MACS
from core.corrections.amendable import Amendable, Amendment
from core.corrections.amending import after_amending
from core.journal import writing
from core.problems import Conflict, Invalid
from core.records import Scope, Tenure
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.base.periods.models import OperationalPeriod, Period
from incidents.planning.meetings.models import Meeting
from incidents.planning.periods.actions import cancel, check_times, reschedule, usual_next_hours
from incidents.planning.periods.deadlines import ROLLOVER, end_after, pattern_after
from incidents.planning.periods.summary import summarize

Status = Period.Status
TIMES = ["starts_at", "ends_at"]


def check_period(amendment: Amendment[Period]) -> None:
    period, before, now = amendment.record, amendment.before, timezone.now()
    if not amendment.changes(*TIMES):
        return
    if period.status == Status.CANCELLED:
        raise Conflict(f"{period} is canceled.", code="already_ended")
    if period.ends_at <= period.starts_at:
        raise Invalid(
            "A period must end after it starts.",
            field="ends_at",
            next_step="Correct both times together.",
        )
    if period.ends_at > now:
        _require_under_way(period.owner)
    if before.next_period_hours == usual_next_hours(before.starts_at, before.ends_at):
        usual = usual_next_hours(period.starts_at, period.ends_at)
        period.next_period_hours = amendment.given.get("next_period_hours", usual)
    period.is_repeat = False
    _make_room(amendment)
    check_times(period, period.starts_at, period.ends_at)

    ROLLOVER.cancel(period)
    if period.status == Status.CURRENT and _is_adjustment(amendment) and period.starts_at <= now:
        # If it is over, it rolls into the next period as it would have on time.
        return
    if period.ends_at <= now:
        period.status, period.summary = Status.ENDED, summarize(period)
    else:
        period.status, period.summary = Status.SCHEDULED, ""


def amendable_period(model: type[Period]) -> None:
    Amendable(model, by=[roles.PLAN, roles.CORRECT], fields=TIMES, check=check_period)


amendable_period(OperationalPeriod)


@after_amending(Period)
def move_schedule(amendment: Amendment[Period]) -> None:
    period = amendment.record
    if not amendment.changes(*TIMES):
        return
    if not _is_adjustment(amendment):
        # Otherwise only the meetings that are still to come would move.
        for meeting in Meeting.objects.filter(period=period.id, cancelled_at=None):
            if meeting.lead is not None:
                writing.amend(MACS, meeting, {"starts_at": period.starts_at - meeting.lead})
    reschedule(amendment.actor, period)


def _is_adjustment(amendment: Amendment[Period]) -> bool:
    """Return whether the period keeps some of its old hours, instead of moving altogether."""
    period, before = amendment.record, amendment.before
    return period.starts_at < before.ends_at and before.starts_at < period.ends_at


def _make_room(amendment: Amendment[Period]) -> None:
    """As on entry, a period that was scheduled automatically gives way."""
    period, actor = amendment.record, amendment.actor
    repeats = period.of(period.owner).filter(is_repeat=True, status=Status.SCHEDULED)
    for repeat in repeats.exclude(pk=period.pk):
        if repeat.starts_at == amendment.before.ends_at:
            hours = period.next_period_hours
            if hours and (_is_adjustment(amendment) or period.ends_at > timezone.now()):
                times = {"starts_at": period.ends_at, "ends_at": end_after(period, hours)}
                others = period.of(period.owner).exclude(pk__in=[period.pk, repeat.pk])
                if not others.filter(ends_at__gt=period.ends_at).exists():
                    writing.amend(actor, repeat, times | pattern_after(period))
                    continue
        elif repeat.ends_at <= period.starts_at or period.ends_at <= repeat.starts_at:
            continue
        cancel(actor, repeat, f"{period} was corrected")


def _require_under_way(owner: Scope) -> None:
    if isinstance(owner, Incident):
        require_open(owner)
    elif isinstance(owner, Tenure):
        writing.ensure_current(owner)
