from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents import roles
from incidents.planning import rules
from incidents.planning.deadlines import ROLLOVER, bring_up_to
from incidents.planning.models import OperationalPeriod
from incidents.planning.queries import periods_of
from incidents.register.models import Incident
from incidents.register.rules import incident_closed

Status = OperationalPeriod.Status

USUAL_HOURS = 12
LONGEST_REPEAT_HOURS = 168


@action
def schedule_period(
    *,
    actor: Actor,
    incident: Incident,
    ends_at: datetime,
    starts_at: datetime | None = None,
    **details: Any,
) -> OperationalPeriod:
    """Schedule a period. By default it starts now, or when the last one ends if that is later."""
    actor.authorize(roles.PLAN, incident)
    incident_closed(incident)
    if starts_at is None:
        last = periods_of(incident).last()
        starts_at = max(actor.now(), last.ends_at) if last else actor.now()
    hours = round((ends_at - starts_at) / timedelta(hours=1))
    details.setdefault("next_period_hours", min(hours, LONGEST_REPEAT_HOURS) or USUAL_HOURS)
    period = OperationalPeriod(incident=incident, starts_at=starts_at, ends_at=ends_at, **details)
    _check_times(period, starts_at, ends_at)
    period.number = periods_of(incident).filter(starts_at__lt=starts_at).count() + 1
    if ends_at <= timezone.now():
        # History that is entered late does not roll over.
        period.status = Status.ENDED
    writing.save(actor, period, "scheduled", f"{period} scheduled")
    _reschedule(actor, incident)
    return period


@action
def update_period(
    *, actor: Actor, operational_period: OperationalPeriod, **changes: Any
) -> OperationalPeriod:
    """Move, extend or shorten a period that has not ended. Its deadline moves with it."""
    period = operational_period
    actor.authorize(roles.PLAN, period)
    if period.status in {Status.ENDED, Status.CANCELLED}:
        raise Conflict(f"{period} is {period.status}.", code="already_ended")
    starts_at = changes.get("starts_at", period.starts_at)
    ends_at = changes.get("ends_at", period.ends_at)
    if period.status == Status.CURRENT and starts_at != period.starts_at:
        raise Conflict(f"{period} has begun.", code="already_started", field="starts_at")
    _check_times(period, starts_at, ends_at)
    if ends_at != period.ends_at and ends_at < timezone.now() - timedelta(days=1):
        raise Invalid("That is more than a day ago.", field="ends_at")
    writing.amend(actor, period, changes)
    _reschedule(actor, period.incident)
    return period


@action
def cancel_period(
    *, actor: Actor, operational_period: OperationalPeriod, reason: str = ""
) -> OperationalPeriod:
    """Cancel a period that has not begun."""
    period = operational_period
    actor.authorize(roles.PLAN, period)
    if period.status != Status.SCHEDULED:
        raise Conflict(f"{period} is {period.status}.", code="already_started")
    period.status = Status.CANCELLED
    writing.save(actor, period, "cancelled", writing.with_reason(f"{period} cancelled", reason))
    ROLLOVER.cancel(period)
    _reschedule(actor, period.incident)
    return period


def _check_times(period: OperationalPeriod, starts_at: datetime, ends_at: datetime) -> None:
    if ends_at <= starts_at:
        raise Invalid("A period must end after it starts.", field="ends_at")
    rules.period_overlap(period, starts_at, ends_at)


def _reschedule(actor: Actor, incident: Incident) -> None:
    for number, period in enumerate(periods_of(incident), start=1):
        writing.amend(actor, period, {"number": number})
    bring_up_to(actor, incident, timezone.now())
