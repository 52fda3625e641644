from collections import defaultdict

from core.access.actor import MACS
from core.journal import writing
from core.outbox.models import Delivery
from mac.information.mailing.models import Mailing, MailingList
from mac.information.mailing.queries import lists_for
from mac.information.mailing.sending import CHANNEL
from mac.information.releases.actions.publishing import channel
from mac.information.releases.models import Release
from mac.information.releases.queries import releases_corrected_by


@channel
def queue_mailings(release: Release) -> None:
    is_retraction = release.status == Release.Status.RETRACTED
    audiences = _earlier_recipients(release)
    for each in [] if is_retraction else lists_for(release):
        audiences[each] += each.addresses
    already_mailed: set[str] = set()
    for mailing_list, addresses in audiences.items():
        fresh = {
            each.casefold(): each for each in addresses if each.casefold() not in already_mailed
        }
        already_mailed |= fresh.keys()
        if not fresh:
            continue
        mailing = Mailing(
            incident=release.incident,
            release=release,
            mailing_list=mailing_list,
            name=mailing_list.name,
            is_retraction=is_retraction,
            waiting=len(fresh),
        )
        writing.save(MACS, mailing, "created", f"{mailing} started")
        Delivery.objects.bulk_create(
            Delivery(channel=CHANNEL, sender_id=mailing.id, position=position, address=address)
            for position, address in enumerate(fresh.values())
        )


def _earlier_recipients(release: Release) -> dict[MailingList, list[str]]:
    """Return the addresses that may have received this release or one that it corrects.

    They get the correction or retraction even if they have left the list.
    """
    recipients: dict[MailingList, list[str]] = defaultdict(list)
    earlier = Mailing.objects.filter(release__in=[release, *releases_corrected_by(release)])
    for mailing in earlier.select_related("mailing_list").order_by("created_at"):
        tried = Delivery.objects.filter(sender_id=mailing.id, tried_at__isnull=False)
        recipients[mailing.mailing_list] += tried.order_by("position").values_list(
            "address", flat=True
        )
    return recipients
