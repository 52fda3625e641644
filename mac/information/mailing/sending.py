from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.utils import DNS_NAME
from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.outbox.models import Delivery
from core.outbox.sending import NotDelivered, attempt, tally, waiting
from mac.information.mailing.models import Mailing
from mac.information.mailing.queries import is_recipient
from mac.information.mailing.wording import notice, retraction
from mac.information.releases.withdrawing import ensure_still_deliverable

CHANNEL = "email"
Status = Delivery.Status
# The counts are updated after each batch, so staff can follow the progress of a long list.
BATCH = 25


def send_due_mail() -> None:
    due = waiting(CHANNEL).order_by("due_at", "position")
    # Skip mail that becomes due during this run, or a dead mail server would make it loop forever.
    due = due.filter(due_at__lte=timezone.now())
    while batch := list(due[:BATCH]):
        tried = {each.sender_id for each in batch if attempt(each, _send)}
        for mailing in Mailing.objects.filter(id__in=tried):
            recount(mailing)


@action
def recount(mailing: Mailing) -> Mailing:
    lock(mailing)
    deliveries = Delivery.objects.filter(sender_id=mailing.id)
    counts = tally(mailing.id)
    stuck = deliveries.filter(status__in=[Status.WAITING, Status.FAILED]).exclude(error="").first()
    figures = {name: counts[name] for name in ("waiting", "delivered", "failed")}
    return writing.amend(MACS, mailing, {**figures, "error": stuck.error if stuck else ""})


def _send(delivery: Delivery) -> None:
    mailing = Mailing.objects.select_related("release__incident").get(pk=delivery.sender_id)
    release = mailing.release
    if not mailing.is_retraction:
        ensure_still_deliverable(release, "email")
        if not is_recipient(mailing, delivery.address):
            raise NotDelivered(
                "The address was no longer on a list for this release.", Status.WITHDRAWN
            )
    if not settings.SENDS_EMAIL:
        raise NotDelivered("No mail server is configured. An administrator can set MACS_EMAIL_URL.")
    subject, paragraphs = (
        retraction(release, delivery.address) if mailing.is_retraction else notice(release)
    )
    if settings.PUBLIC_URL:
        paragraphs.append(settings.PUBLIC_URL + release.public_path)
    # The ID is the same on every attempt, so that a mailbox can recognize a duplicate.
    headers = {"Message-ID": f"<{delivery.id}@{DNS_NAME}>"}
    body = "\n\n".join(paragraphs)
    try:
        EmailMessage(" ".join(subject.split()), body, to=[delivery.address], headers=headers).send()
    except SMTPRecipientsRefused as refusal:
        code, _ = next(iter(refusal.recipients.values()))
        why = f"The mail server refused {delivery.address} ({code})."
        raise NotDelivered(why, Status.FAILED if code >= 500 else Status.WAITING) from refusal
    except (OSError, ValueError) as error:
        raise NotDelivered(f"The mail server did not accept the email: {error}.") from error
