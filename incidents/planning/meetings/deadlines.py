from datetime import timedelta

from django.utils import timezone

from core.access.actor import MACS, Actor
from core.deadlines.timers import timer
from core.journal import writing
from core.journal.following import follows
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.planning.meetings.models import Meeting

NOTICE = timedelta(minutes=15)


def _remind(actor: Actor, meeting: Meeting) -> None:
    # After downtime, skip the reminder for a meeting that has already started.
    if not meeting.cancelled_at and meeting.starts_at > timezone.now():
        meeting.reminded_at = actor.now()
        writing.save(actor, meeting, "reminded", f"{meeting} is about to begin")


REMINDER = timer("meeting_reminder", _remind)


@follows(Meeting)
def set_reminder(meeting: Meeting) -> None:
    due_at = meeting.starts_at - NOTICE
    if meeting.cancelled_at or meeting.starts_at <= timezone.now():
        REMINDER.cancel(meeting)
    elif meeting.reminded_at != due_at:
        writing.amend(MACS, meeting, {"reminded_at": None})
        REMINDER.set(meeting, due_at, f"{meeting}: 15-minute reminder")


@on_close
def cancel_meetings_on_close(actor: Actor, incident: Incident) -> None:
    upcoming = Meeting.objects.filter(cancelled_at=None, starts_at__gt=timezone.now())
    for meeting in upcoming.filter(scope_id=incident.id):
        writing.amend(MACS, meeting, {"cancelled_at": timezone.now()})
