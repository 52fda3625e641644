from smtplib import SMTPRecipientsRefused
from typing import Any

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
from core.times import local_text
from core.wording import listed
from mac.information.mailing.models import Mailing
from mac.information.mailing.queries import is_recipient
from mac.information.releases.models import Release
from mac.information.releases.public import public_alert
from mac.information.releases.queries import releases_corrected_by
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
    alert = public_alert(release, "")
    if not settings.SENDS_EMAIL:
        raise NotDelivered("No mail server is configured. An administrator can set MACS_EMAIL_URL.")
    subject, paragraphs = (
        _retraction(release, delivery.address) if mailing.is_retraction else _notice(release, alert)
    )
    if release.is_exercise:
        subject = f"EXERCISE: {subject}"
        paragraphs.insert(0, "EXERCISE. This is not a real emergency.")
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


def _notice(release: Release, alert: dict[str, Any] | None) -> tuple[str, list[str]]:
    paragraphs = [part for each in release.texts for part in (each.title, each.body)]
    if alert:
        until = local_text(alert["expires_at"], release.incident.time_zone)
        paragraphs.append(f"Area: {alert['area_description']}. In effect until {until}.")
    paragraphs.append(", ".join(filter(None, [release.issuer, _when(release)])))
    if not release.corrects:
        return release.title, paragraphs
    replaced = listed(map(_when, releases_corrected_by(release)), 100)
    return f"CORRECTION: {release}", [f"This replaces our release of {replaced}.", *paragraphs]


def _retraction(release: Release, address: str) -> tuple[str, list[str]]:
    """Quote a headline only if this address is known to have received it."""
    chain = [release, *releases_corrected_by(release)]
    mailings = Mailing.objects.filter(release__in=chain, is_retraction=False)
    delivered = Delivery.objects.filter(
        sender_id__in=mailings.values("id"), address__iexact=address, status=Status.DELIVERED
    )
    last = mailings.filter(id__in=delivered.values("sender_id")).order_by("created_at").last()
    notice = (
        f"We have withdrawn our release of {listed(map(_when, chain), 100)}. Do not rely on it."
    )
    return f"RETRACTED: {last.release if last else 'a release'}", [notice, release.issuer]


def _when(release: Release) -> str:
    assert release.published_at
    return local_text(release.published_at, release.incident.time_zone)
