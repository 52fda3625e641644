"""Standing a JIC down, and reopening it."""

from dataclasses import replace

from django.utils import timezone

from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict
from incidents.planning.meetings.actions import cancel_meeting
from incidents.planning.meetings.models import Meeting
from mac.information.jic import actions
from mac.information.jic.access import JOIN_JIC
from mac.information.jic.models import Jic, JicMember, JicSite


@action
def stand_down_jic(*, actor: Actor, jic: Jic, reason: str = "") -> Jic:
    """Stand a JIC down. Its memberships, sites, briefings and service to incidents end.

    Each incident's own PIO and commanders carry on, and open inquiries can still be answered.
    """
    actor.authorize(MANAGE, jic)
    actions.ensure_active(jic)
    jic.ended_at, jic.area_command = actor.now(not_before=jic.created_at), None
    writing.save(actor, jic, "ended", writing.with_reason(f"{jic} stood down", reason))
    # Everything ends at one instant, which is how reopening knows what to bring back.
    ending, why = replace(actor.as_system(), occurred_at=jic.ended_at), "the JIC stood down"
    for served in jic.jic_incidents.current():
        actions.remove_incident(actor=ending, jic_incident=served, reason=why)
    for member in jic.members.current():
        actions.end_membership(actor=ending, jic_member=member, reason=why)
    for site in JicSite.current_in(jic):
        actions.close_site(actor=ending, jic_site=site)
    upcoming = Meeting.objects.filter(cancelled_at=None, starts_at__gt=timezone.now())
    for briefing in upcoming.filter(scope_id=jic.id):
        cancel_meeting(actor=ending, meeting=briefing, reason=why)
    return jic


@action
def reopen_jic(*, actor: Actor, jic: Jic, reason: str = "") -> Jic:
    """Reopen a JIC that stood down, with its last members and its mailing lists.

    It again serves each of its open incidents that has no other JIC and that you may add to one.
    """
    actor.authorize(MANAGE, jic)
    if jic.ended_at is None:
        raise Conflict(f"{jic} is already open.", code="already_open")
    members = list(jic.last_members.filter(person__is_active=True))
    chosen = jic.jic_incidents.filter(ended_at=jic.ended_at, is_automatic=False)
    incidents = [each.incident for each in chosen]
    actor = replace(actor, occurred_at=actor.now(not_before=jic.ended_at))
    jic.ended_at = None
    writing.save(actor, jic, "reopened", writing.with_reason(f"{jic} reopened", reason))
    for former in members:
        member = JicMember.of(former.person, jic=jic, role=former.role)
        writing.start(actor, member, f"{member} rejoined {jic} as {member.role}")
    lock(*incidents)
    for incident in incidents:
        if incident.is_open and actor.may(JOIN_JIC, incident):
            actions.serve_if_unserved(jic, incident)
    return jic
