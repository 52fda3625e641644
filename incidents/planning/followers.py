from datetime import timedelta

from django.utils import timezone

from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from core.journal.locks import lock
from incidents.meetings.models import Meeting
from incidents.planning.deadlines import stop_periods
from incidents.planning.models import OperationalPeriod, Period
from incidents.register.closing import on_close
from incidents.register.models import Incident

# Minutes before a period of 12 hours. They scale with its length, up to a day.
CYCLE = {
    "Objectives meeting": 540,
    "Command and general staff meeting": 480,
    "Tactics meeting": 360,
    "Planning meeting": 240,
    "Operations briefing": 30,
}


@follows(Period)
def lay_out_meetings(period: Period) -> None:
    lock(period)
    laid_out, now = list(Meeting.objects.filter(period=period.id)), timezone.now()
    if not laid_out and period.status == Period.Status.SCHEDULED:
        scale = min((period.ends_at - period.starts_at) / timedelta(hours=12), 2)
        for title, minutes in CYCLE.items():
            lead = timedelta(minutes=5 * round(minutes * scale / 5))
            if period.starts_at - lead > now:
                meeting = Meeting.within(period.owner, title=title, period=period.id, lead=lead)
                meeting.starts_at = period.starts_at - lead
                writing.save(MACS, meeting, "laid_out", f"{meeting} for {period}")
    for meeting in (each for each in laid_out if not each.cancelled_at and each.starts_at > now):
        if period.status == Period.Status.CANCELLED:
            writing.amend(MACS, meeting, {"cancelled_at": now})
        elif meeting.lead is not None:
            writing.amend(MACS, meeting, {"starts_at": period.starts_at - meeting.lead})


@on_close
def stop_with_the_incident(actor: Actor, incident: Incident) -> None:
    stop_periods(actor, OperationalPeriod, incident, "incident closed")
