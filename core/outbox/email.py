"""Sends one delivery by email."""

from collections.abc import Callable
from smtplib import SMTPRecipientsRefused
from typing import Any
from uuid import UUID

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.utils import DNS_NAME

from core.outbox.models import Delivery
from core.outbox.sending import NotDelivered, tally

Status = Delivery.Status


def send_email(delivery: Delivery, write: Callable[[], EmailMessage]) -> None:
    """Send the message that `write` returns to the delivery's address, or raise `NotDelivered`."""
    if not settings.SENDS_EMAIL:
        raise NotDelivered("No mail server is configured. An administrator can set MACS_EMAIL_URL.")
    message = write()
    message.to, message.subject = [delivery.address], " ".join(message.subject.split())
    # The ID is the same on every attempt, so that a mailbox can recognize a duplicate.
    message.extra_headers["Message-ID"] = f"<{delivery.id}@{DNS_NAME}>"
    try:
        message.send()
    except SMTPRecipientsRefused as refusal:
        code, _ = next(iter(refusal.recipients.values()))
        why = f"The mail server refused {delivery.address} ({code})."
        raise NotDelivered(why, Status.FAILED if code >= 500 else Status.WAITING) from refusal
    except (OSError, ValueError) as error:
        raise NotDelivered(f"The mail server did not accept the email: {error}.") from error


def delivery_figures(sender_id: UUID) -> dict[str, Any]:
    """Count a sender's emails, and give the error of one that is stuck."""
    counts, deliveries = tally(sender_id), Delivery.objects.filter(sender_id=sender_id)
    stuck = deliveries.filter(status__in=[Status.WAITING, Status.FAILED]).exclude(error="").first()
    figures = {name: counts[name] for name in ("waiting", "delivered", "failed")}
    return {**figures, "error": stuck.error if stuck else ""}
