from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.utils import timezone

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import Scope
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.base.periods.models import OperationalPeriod, Period
from incidents.planning.periods import rules
from incidents.planning.periods.deadlines import ROLLOVER, advance_periods, end_after, pattern_after

P = TypeVar("P", bound=Period)
Status = Period.Status

DEFAULT_HOURS = 12
MAX_REPEAT_HOURS = 168


@action
def schedule_period(*, actor: Actor, incident: Incident, **details: Any) -> OperationalPeriod:
    """Schedule a period. By default it starts now, or when the last one ends if that is later.

    It replaces an overlapping period that was scheduled automatically.
    """
    actor.authorize(roles.PLAN, incident)
    require_open(incident)
    return schedule(actor, OperationalPeriod, incident, **details)


def schedule(
    actor: Actor,
    kind: type[P],
    owner: Scope,
    *,
    ends_at: datetime,
    starts_at: datetime | None = None,
    **details: Any,
) -> P:
    repeat = kind.unfinished(owner).filter(is_repeat=True, status=Status.SCHEDULED).first()
    if starts_at is None:
        last = kind.of(owner).exclude(pk=repeat and repeat.pk).last()
        starts_at = max(actor.now(), last.ends_at) if last else actor.now()
    details.setdefault("next_period_hours", usual_next_hours(starts_at, ends_at))
    period = kind(**{owner.subject_kind: owner})
    if repeat and starts_at < repeat.ends_at and ends_at > repeat.starts_at:
        # Reuse the record, so that any plan already started for it is kept.
        period, details = repeat, {"alternate_hours": None, **details, "id": repeat.id}
    for name, value in {
        "starts_at": starts_at,
        "ends_at": ends_at,
        "is_repeat": False,
        **details,
    }.items():
        setattr(period, name, value)
    check_times(period, starts_at, ends_at)
    period.number = kind.of(owner).filter(starts_at__lt=starts_at).exclude(pk=period.pk).count() + 1
    if ends_at <= timezone.now():
        # A past period that is entered late does not roll over into a new period.
        period.status = Status.ENDED
    writing.save(actor, period, "scheduled", f"{period} scheduled")
    return reschedule(actor, period)


@action
def update_period(*, actor: Actor, period: P, **changes: Any) -> P:
    """Move, extend or shorten a period that has not ended.

    A period that immediately follows it then starts at the new end time. Deadlines and meetings
    move with their periods.
    """
    actor.authorize(roles.PLAN, period)
    if period.status in {Status.ENDED, Status.CANCELLED}:
        raise Conflict(f"{period} is {period.get_status_display().lower()}.", code="already_ended")
    starts_at = changes.get("starts_at", period.starts_at)
    ends_at = changes.get("ends_at", period.ends_at)
    if period.status == Status.CURRENT and starts_at != period.starts_at:
        raise Conflict(f"{period} has already started.", code="already_started", field="starts_at")
    if ends_at != period.ends_at and ends_at < timezone.now() - timedelta(days=1):
        raise Invalid("The end time cannot be more than a day ago.", field="ends_at")
    if ends_at <= starts_at:
        raise Invalid("A period must end after it starts.", field="ends_at")
    following = period.unfinished(period.owner).filter(starts_at=period.ends_at).first()
    pattern = period.next_period_hours, period.alternate_hours
    writing.amend(
        actor,
        period,
        changes | ({"is_repeat": False} if changes.keys() & {"starts_at", "ends_at"} else {}),
    )
    if following:
        _adjust_next_period(
            actor, period, following, pattern != (period.next_period_hours, period.alternate_hours)
        )
    check_times(period, starts_at, ends_at)
    return reschedule(actor, period)


@action
def cancel_period(*, actor: Actor, period: P, reason: str = "") -> P:
    """Cancel a period that has not started.

    If it was scheduled automatically, automatic scheduling stops.
    """
    actor.authorize(roles.PLAN, period)
    if period.status != Status.SCHEDULED:
        raise Conflict(
            f"{period} is {period.get_status_display().lower()}.", code="already_started"
        )
    cancel(actor, period, reason)
    for before in period.unfinished(period.owner).filter(ends_at=period.starts_at):
        if period.is_repeat:
            writing.amend(actor, before, {"next_period_hours": None})
    return reschedule(actor, period)


def usual_next_hours(starts_at: datetime, ends_at: datetime) -> int:
    return min(round((ends_at - starts_at) / timedelta(hours=1)), MAX_REPEAT_HOURS) or DEFAULT_HOURS


def _adjust_next_period(
    actor: Actor, period: Period, following: Period, is_new_pattern: bool
) -> None:
    changes: dict[str, Any] = {"starts_at": period.ends_at}
    if following.is_repeat and not period.next_period_hours:
        return cancel(actor, following, "automatic scheduling was turned off")
    is_covered = following.ends_at <= period.ends_at
    # If what is left of the next period is too short to plan for, it gets its full length again.
    is_too_short = (
        following.ends_at - period.ends_at < (following.ends_at - following.starts_at) / 4
    )
    if following.is_repeat and period.next_period_hours and (is_new_pattern or is_too_short):
        changes |= {"ends_at": end_after(period, period.next_period_hours), **pattern_after(period)}
    elif is_covered:
        return None
    writing.amend(actor, following, changes)
    return check_times(following, following.starts_at, following.ends_at)


def cancel(actor: Actor, period: Period, reason: str) -> None:
    period.status = Status.CANCELLED
    writing.save(actor, period, "cancelled", writing.with_reason(f"{period} canceled", reason))
    ROLLOVER.cancel(period)


def check_times(period: Period, starts_at: datetime, ends_at: datetime) -> None:
    if ends_at <= starts_at:
        raise Invalid("A period must end after it starts.", field="ends_at")
    rules.require_no_overlap(period, starts_at, ends_at)


def renumber_periods(actor: Actor, kind: type[Period], owner: Scope) -> None:
    for number, each in enumerate(kind.of(owner), start=1):
        writing.amend(actor, each, {"number": number})


def reschedule(actor: Actor, period: P) -> P:
    renumber_periods(actor, type(period), period.owner)
    advance_periods(actor, type(period), period.owner, timezone.now())
    period.refresh_from_db()
    return period
