"""Rolling operational periods over."""

from datetime import datetime, timedelta

from core.access.actor import Actor
from core.deadlines.timers import timer
from core.journal import writing
from core.times import add_wall_clock
from incidents.planning.models import OperationalPeriod
from incidents.planning.queries import unfinished_periods
from incidents.register.models import Incident

Status = OperationalPeriod.Status


def bring_up_to(actor: Actor, incident: Incident, moment: datetime) -> None:
    """End and begin the incident's periods, in order, as far as `moment`."""
    while (period := unfinished_periods(incident).first()) and period.starts_at <= moment:
        if period.status == Status.SCHEDULED:
            period.status = Status.CURRENT
            writing.save(actor, period, "started", f"{period} began")
        if period.ends_at > moment:
            break
        period.status = Status.ENDED
        writing.save(actor, period, "ended", f"{period} ended")
        ROLLOVER.cancel(period)
        if period.next_period_hours and not unfinished_periods(incident).exists():
            _schedule_next(actor, period, period.next_period_hours)
    for period in unfinished_periods(incident):
        if period.status == Status.CURRENT:
            ROLLOVER.set(period, period.ends_at, f"{period} ends")
        else:
            ROLLOVER.set(period, period.starts_at, f"{period} begins")


def _schedule_next(actor: Actor, period: OperationalPeriod, hours: int) -> None:
    length = timedelta(hours=hours)
    ends_at = add_wall_clock(period.ends_at, length, period.incident.time_zone)
    following = OperationalPeriod(
        incident=period.incident,
        number=period.number + 1,
        starts_at=period.ends_at,
        # A short period across a clock change could otherwise have no length.
        ends_at=ends_at if ends_at > period.ends_at else period.ends_at + length,
        next_period_hours=hours,
    )
    writing.save(actor, following, "scheduled", f"{following} scheduled")


def _roll_over(actor: Actor, period: OperationalPeriod) -> None:
    bring_up_to(actor, period.incident, actor.now())


ROLLOVER = timer("period_rollover", _roll_over)
