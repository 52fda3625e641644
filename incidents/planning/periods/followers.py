from datetime import timedelta

from django.utils import timezone

from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from core.journal.locks import lock
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod, Period
from incidents.planning.meetings.models import Meeting
from incidents.planning.periods.deadlines import stop_periods

BRIEFING = "Operations briefing"
# How many minutes before a 12-hour period each meeting starts. These times scale with the period's
# length, up to 24 hours.
CYCLE = {
    "Objectives meeting": 540,
    "Command and general staff meeting": 480,
    "Tactics meeting": 360,
    "Planning meeting": 240,
    BRIEFING: 30,
}


@follows(Period)
def schedule_cycle_meetings(period: Period) -> None:
    if not period.has_planning_cycle:
        return
    lock(period)
    laid_out, now = list(Meeting.objects.filter(period=period.id)), timezone.now()
    if not laid_out and period.status == Period.Status.SCHEDULED:
        scale = min((period.ends_at - period.starts_at) / timedelta(hours=12), 2)
        for title, minutes in CYCLE.items():
            lead = timedelta(minutes=5 * round(minutes * scale / 5))
            if period.starts_at - lead > now:
                _schedule_meeting(period, title, lead)
    for meeting in (each for each in laid_out if not each.cancelled_at and each.starts_at > now):
        if period.status == Period.Status.CANCELLED:
            writing.amend(MACS, meeting, {"cancelled_at": now})
        elif meeting.lead is not None:
            writing.amend(MACS, meeting, {"starts_at": period.starts_at - meeting.lead})
    # If the period was delayed after its briefing was held, schedule another briefing.
    held = [each for each in laid_out if each.title == BRIEFING and each.lead is not None]
    last = max(held, key=lambda each: each.starts_at, default=None)
    is_coming = period.status == Period.Status.SCHEDULED
    if is_coming and last and last.lead and last.starts_at <= now < period.starts_at - last.lead:
        _schedule_meeting(period, BRIEFING, last.lead)


def _schedule_meeting(period: Period, title: str, lead: timedelta) -> None:
    meeting = Meeting.within(period.owner, title=title, period=period.id, lead=lead)
    meeting.starts_at = period.starts_at - lead
    writing.save(MACS, meeting, "laid_out", f"{meeting} for {period}")


@on_close
def stop_periods_on_close(actor: Actor, incident: Incident) -> None:
    stop_periods(actor, OperationalPeriod, incident, "incident closed")
