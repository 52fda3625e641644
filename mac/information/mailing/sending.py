from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.outbox.email import delivery_figures, send_email
from core.outbox.models import Delivery
from core.outbox.sending import NotDelivered, attempt, waiting
from mac.information.mailing.models import Mailing
from mac.information.mailing.queries import is_recipient
from mac.information.mailing.wording import notice, retraction
from mac.information.releases.withdrawing import ensure_still_deliverable
from mac.information.site.spotting import in_order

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
    return writing.amend(MACS, mailing, delivery_figures(mailing.id))


def _send(delivery: Delivery) -> None:
    mailing = Mailing.objects.select_related("release__incident").get(pk=delivery.sender_id)
    release = mailing.release
    if not mailing.is_retraction:
        ensure_still_deliverable(release, "email")
        if not is_recipient(mailing, delivery.address):
            raise NotDelivered(
                "The address was no longer on a list for this release.", Status.WITHDRAWN
            )
    send_email(delivery, lambda: _message(mailing, delivery.address))


def _message(mailing: Mailing, address: str) -> EmailMessage:
    release = mailing.release
    subject, paragraphs = retraction(release, address) if mailing.is_retraction else notice(release)
    if settings.PUBLIC_URL:
        paragraphs.append(settings.PUBLIC_URL + release.public_path)
    # A mail program finds links for itself, and could take a mark beside one for a part of it.
    subject, *paragraphs = (in_order(each, only_numbers=True) for each in [subject, *paragraphs])
    return EmailMessage(subject, "\n\n".join(paragraphs))
