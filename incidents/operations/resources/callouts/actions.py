from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone

from agencies.people.models import Person
from agencies.people.rules import require_still_with_agency
from core.access.actor import Actor
from core.access.roles import RECORD_FOR_OTHERS
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.journal.work import action
from core.prepared import fetch
from core.problems import Conflict, Invalid
from core.records import VIEW
from core.times import local_text
from incidents.base import roles
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer
from incidents.operations.resources.callouts.queries import answer_for_secret, officers_of

MAX_CALLED = 1000
Status, Email = CallOutAnswer.Status, CallOutAnswer.Email


@action
def call_out(
    *, actor: Actor, incident: Incident, people: Sequence[Person] = (), **details: Any
) -> CallOut:
    """Call out named people, or a jurisdiction's officers.

    Each person is notified in the console and by email.
    """
    actor.authorize(roles.CHANGE_COMMAND, incident)
    require_open(incident)
    for person in people:
        require_still_with_agency(person, field="people")
    call, called = CallOut(incident=incident, **details), list(people)
    if call.jurisdiction:
        if incident.is_restricted:
            raise Conflict(
                "Calling out a whole jurisdiction would reveal a restricted incident to its "
                "officers.",
                code="incident_restricted",
                field="jurisdiction",
                next_step="Call officers by name.",
            )
        called += officers_of(call.jurisdiction, incident.discipline)[: MAX_CALLED + 1]
    called = [each for each in dict.fromkeys(called) if each.id != actor.person_id]
    if not 0 < len(called) <= MAX_CALLED:
        raise Invalid(
            f"This call-out would reach {'more than 1,000 people' if called else 'nobody'}.",
            code="wrong_number_called",
            field="jurisdiction" if call.jurisdiction else "people",
            next_step=(
                "A jurisdiction's officers are the people on its agencies' rosters who have an "
                "officer's grade."
            ),
        )
    writing.start(actor, call, writing.with_reason(f"{call}, {len(called)} called", call.message))
    for person in called:
        answer = CallOutAnswer(
            incident=incident, call_out=call, person=person, name=person.name, agency=person.agency
        )
        if person.email and settings.SENDS_EMAIL:
            answer.email, answer.email_due_at = Email.QUEUED, timezone.now()
        writing.save(actor, answer, "created", f"{person} called")
    return call


@action
def end_call_out(*, actor: Actor, call_out: CallOut, reason: str = "") -> CallOut:
    """End a call-out. Its links stop working, and it no longer gives access to the incident."""
    actor.authorize(roles.CHANGE_COMMAND, call_out)
    return writing.end(actor, call_out, f"{call_out} ended", reason=reason)


@action
def answer(
    *, actor: Actor, call_out_answer: CallOutAnswer, minutes: int | None = None
) -> CallOutAnswer:
    """Report how many minutes until you arrive. Omit `minutes` if you are not coming."""
    is_own = call_out_answer.person_id == actor.person_id
    actor.authorize(VIEW if is_own else RECORD_FOR_OTHERS, call_out_answer)
    writing.ensure_current(call_out_answer.call_out)
    return _record(actor, call_out_answer, minutes)


@action
def answer_by_link(*, secret: str, minutes: int | None) -> CallOutAnswer:
    lock(answer_for_secret(secret))
    called = answer_for_secret(secret)
    return _record(Actor(None, called.person, system_name="Call-out link"), called, minutes)


def withdraw_call(actor: Actor, called: CallOutAnswer, reason: str) -> None:
    """Stop calling one person. The call-out continues for the others."""
    called.is_withdrawn, called.status, called.arrives_at = True, Status.UNAVAILABLE, None
    writing.save(actor, called, "withdrawn", f"{called} is no longer called: {reason}")
    queue_followers(called.call_out)


@on_close
def end_call_outs(actor: Actor, incident: Incident) -> None:
    for call in fetch(lambda i: CallOut.current_in(i), incident):
        writing.end(actor, call, f"{call} ended", reason="incident closed")


def _record(actor: Actor, called: CallOutAnswer, minutes: int | None) -> CallOutAnswer:
    called.status, called.arrives_at = Status.UNAVAILABLE, None
    summary = f"{called} cannot come"
    if minutes is not None:
        called.status, called.arrives_at = Status.COMING, actor.now() + timedelta(minutes=minutes)
        summary = (
            f"{called} will arrive at {local_text(called.arrives_at, called.incident.time_zone)}"
        )
    return writing.save(actor, called, "answered", summary)
