"""Rolls each operational period over to the next."""

from datetime import datetime, timedelta

from core.access.actor import Actor
from core.deadlines.timers import timer
from core.journal import writing
from core.records import Scope
from core.times import add_wall_clock
from incidents.base.periods.models import Period
from incidents.planning.periods.summary import summarize

Status = Period.Status


def advance_periods(actor: Actor, kind: type[Period], owner: Scope, moment: datetime) -> None:
    """End and start periods in order up to `moment`, always keeping the next one scheduled."""
    while (period := kind.unfinished(owner).first()) and period.starts_at <= moment:
        if period.status == Status.SCHEDULED:
            period.status = Status.CURRENT
            writing.save(actor, period, "started", f"{period} began")
        if period.next_period_hours and kind.unfinished(owner).count() == 1:
            _schedule_next(actor, period, period.next_period_hours)
        if period.ends_at > moment:
            break
        period.status, period.summary = Status.ENDED, summarize(period)
        writing.save(actor, period, "ended", f"{period} ended")
        ROLLOVER.cancel(period)
    for period in kind.unfinished(owner):
        if period.status == Status.CURRENT:
            ROLLOVER.set(period, period.ends_at, f"{period} ends")
        elif not period.is_repeat:
            ROLLOVER.set(period, period.starts_at, f"{period} begins")


def end_after(period: Period, hours: int) -> datetime:
    length = timedelta(hours=hours)
    ends_at = add_wall_clock(period.ends_at, length, period.time_zone)
    # Without this, a short period across a daylight saving change could have zero length.
    return ends_at if ends_at > period.ends_at else period.ends_at + length


def pattern_after(period: Period) -> dict[str, int | None]:
    alternate, hours = period.alternate_hours, period.next_period_hours
    return {"next_period_hours": alternate or hours, "alternate_hours": alternate and hours}


def stop_periods(actor: Actor, kind: type[Period], owner: Scope, why: str) -> None:
    now = actor.now()
    for period in kind.unfinished(owner):
        if period.starts_at < now:
            period.status, period.ends_at = Status.ENDED, min(period.ends_at, now)
            period.summary = summarize(period)
        else:
            period.status = Status.CANCELLED
        summary = f"{period} {period.get_status_display().lower()}: {why}"
        writing.save(actor, period, period.status, summary)
        ROLLOVER.cancel(period)


def _schedule_next(actor: Actor, period: Period, hours: int) -> None:
    following = type(period)(
        number=period.number + 1,
        starts_at=period.ends_at,
        ends_at=end_after(period, hours),
        is_repeat=True,
        **{period.scope.kind: period.owner},
        **pattern_after(period),
    )
    writing.save(actor, following, "scheduled", f"{following} scheduled")


def _roll_over(actor: Actor, period: Period) -> None:
    advance_periods(actor, type(period), period.owner, actor.now())


ROLLOVER = timer("period_rollover", _roll_over)
