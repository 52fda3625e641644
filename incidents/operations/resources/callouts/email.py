"""Sending call-out emails. No lock is held while waiting for the mail server."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.link_secrets import secret_for
from incidents.operations.resources.callouts.models import CallOutAnswer
from incidents.operations.resources.callouts.queries import reveals_restricted_incident

logger = logging.getLogger(__name__)

Email = CallOutAnswer.Email
# Long enough for one attempt to finish, so a worker takes over only from one that has died.
RETRY = timedelta(minutes=1)
MAX_TRIES = 10


def send_due_emails() -> None:
    due = CallOutAnswer.objects.filter(email=Email.QUEUED).order_by("email_due_at")
    while called := due.filter(email_due_at__lte=timezone.now()).first():
        claimed = due.filter(pk=called.pk, email_tries=called.email_tries).update(
            email_due_at=timezone.now() + RETRY, email_tries=called.email_tries + 1
        )
        if claimed:
            _try_to_send(called)


def _try_to_send(called: CallOutAnswer) -> None:
    if called.call_out.ended_at or called.is_withdrawn or reveals_restricted_incident(called):
        _record_outcome(called, Email.NONE)
        return
    try:
        _message_to(called).send()
    except (OSError, ValueError) as error:
        logger.warning("A call-out email was not sent: %s", error)
        if called.email_tries + 1 >= MAX_TRIES:
            _record_outcome(called, Email.FAILED)
    else:
        _record_outcome(called, Email.SENT)


def _message_to(called: CallOutAnswer) -> EmailMessage:
    call, incident = called.call_out, called.incident
    prefix = "EXERCISE: " if incident.is_exercise else ""
    instructions = "Answer in MACS, or tell dispatch when you will arrive."
    if settings.PUBLIC_URL:
        instructions = (
            f"Report when you will arrive: {settings.PUBLIC_URL}/answer/{secret_for(called)}/"
        )
    lines = [
        f"{prefix}{called.name}, you are requested to respond to {incident}.",
        call.message,
        call.report_to and f"Report to: {call.report_to}",
        instructions,
    ]
    subject = " ".join(f"{prefix}Call-out: {incident}".split())
    return EmailMessage(subject, "\n\n".join(filter(None, lines)), to=[called.person.email])


@action
def _record_outcome(called: CallOutAnswer, outcome: str) -> None:
    lock(called)
    called.email, called.email_due_at = outcome, None
    writing.save(MACS, called, "emailed", f"{called}: {called.get_email_display().lower()}")
