from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from core.records import Scope
from incidents.base import roles
from incidents.planning.meetings.models import Meeting


@action
def schedule_meeting(*, actor: Actor, scope: Scope, **details: Any) -> Meeting:
    """Schedule a meeting."""
    actor.authorize(roles.PLAN, scope)
    meeting = Meeting.within(scope, **details)
    return writing.save(actor, meeting, "scheduled", f"Meeting scheduled: {meeting}")


@action
def update_meeting(*, actor: Actor, meeting: Meeting, **changes: Any) -> Meeting:
    """Reschedule a meeting, or change its agenda."""
    actor.authorize(roles.PLAN, meeting)
    _ensure_not_canceled(meeting)
    if meeting.lead is not None and "starts_at" in changes:
        meeting.lead -= changes["starts_at"] - meeting.starts_at
    return writing.amend(actor, meeting, changes)


@action
def cancel_meeting(*, actor: Actor, meeting: Meeting, reason: str = "") -> Meeting:
    """Cancel a meeting."""
    actor.authorize(roles.PLAN, meeting)
    _ensure_not_canceled(meeting)
    meeting.cancelled_at = actor.now()
    summary = writing.with_reason(f"Meeting canceled: {meeting}", reason)
    return writing.save(actor, meeting, "cancelled", summary)


def _ensure_not_canceled(meeting: Meeting) -> None:
    if meeting.cancelled_at:
        raise Conflict(f"{meeting} has been canceled.", code="already_ended")
