import re
from datetime import timedelta
from email.utils import parseaddr
from hashlib import sha256

from django.conf import settings
from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from mac.information.alerts.cap import CANCELLATION_TEXT, cap_time, write_cap
from mac.information.alerts.models import AlertMessage, MessageType
from mac.information.releases.actions.publishing import channel
from mac.information.releases.models import Release
from mac.information.releases.published import as_published
from mac.information.releases.queries import releases_corrected_by

Status = Release.Status
# A cancellation stays in the feed at least this long, for readers that poll slowly.
MIN_CANCELLATION_LIFETIME = timedelta(hours=1)


@channel
def send_alert(release: Release) -> None:
    chain = AlertMessage.objects.filter(release__in=[release, *releases_corrected_by(release)])
    sent = list(chain.order_by("created_at"))
    now = timezone.now().replace(microsecond=0)
    cancels = [each for each in sent if each.message_type == MessageType.CANCEL]
    ended = {reference for each in cancels for reference in [each.reference, *each.references]}
    active = [each for each in sent if each.reference not in ended and each.expires_at > now]
    if release.status == Status.PUBLISHED and release.alert:
        message_type = MessageType.UPDATE if active else MessageType.ALERT
        source, headline = release, release.title
        expires_at = now + timedelta(hours=release.alert["hours"])
    elif active:
        message_type, source, headline = (
            MessageType.CANCEL,
            active[-1].release,
            CANCELLATION_TEXT["en"],
        )
        as_published([source])
        expires_at = max(now + MIN_CANCELLATION_LIFETIME, *(each.expires_at for each in active))
    else:
        return
    message = AlertMessage(
        incident=release.incident,
        release=release,
        message_type=message_type,
        # CAP allows no spaces, commas or markup in the sender.
        sender=re.sub(r"[\s,<&]", "", parseaddr(settings.DEFAULT_FROM_EMAIL)[1]) or "macs",
        sent_at=now,
        expires_at=expires_at,
        references=[each.reference for each in active],
        headline=headline,
        is_exercise=release.is_exercise,
    )
    message.reference = f"{message.sender},{message.id},{cap_time(now, source.incident.time_zone)}"
    message.document = write_cap(message, source)
    message.digest = sha256(message.document.encode()).hexdigest()
    writing.save(MACS, message, "published", f"On the public feed: {message}")
