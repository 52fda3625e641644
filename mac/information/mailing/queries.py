from core.outbox.models import Delivery
from mac.information.jic.models import JicIncident
from mac.information.mailing.models import Mailing, MailingList
from mac.information.releases.models import Release
from mac.information.releases.queries import releases_corrected_by


def lists_for(release: Release) -> list[MailingList]:
    serving = JicIncident.objects.current().filter(incident=release.incident).values("jic")
    return [
        each
        for each in MailingList.objects.current().filter(jic__in=serving).order_by("created_at")
        if release.kind in (each.kinds or [release.kind])
        and (each.takes_exercises or not release.is_exercise)
    ]


def is_recipient(mailing: Mailing, address: str) -> bool:
    """Return whether the address is on a list now, or was sent a release that this one corrects."""
    release, lists = mailing.release, lists_for(mailing.release)
    # Mail that was queued before a merge, or before its JIC stood down, must still go out.
    was_interrupted = mailing.mailing_list.jic.ended_at or release.incident.duplicates.exists()
    if was_interrupted and not mailing.mailing_list.ended_at:
        lists.append(mailing.mailing_list)
    listed = {each.casefold() for one in lists for each in one.addresses}
    if address.casefold() in listed:
        return True
    earlier = Mailing.objects.filter(release__in=list(releases_corrected_by(release)))
    tried = Delivery.objects.filter(sender_id__in=earlier.values("id"), tried_at__isnull=False)
    return tried.filter(address__iexact=address).exists()
