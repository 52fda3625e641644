"""Judges a published release again just before a queued email or webhook carries it."""

from django.utils import timezone

from core.outbox.models import Delivery
from core.outbox.sending import NotDelivered
from incidents.operations.command.complex_parts.models import under_one_command
from mac.information.releases.actions.topics import topics_in
from mac.information.releases.integrity import is_unaltered
from mac.information.releases.models import Release, RestrictedTopic
from mac.information.releases.public import alert_of
from mac.information.releases.published import is_as_published


def ensure_still_deliverable(release: Release, carrier: str) -> None:
    """Withdraw the delivery if the release may no longer go out. `carrier` names the delivery."""
    if change := _change_since_publication(release):
        raise NotDelivered(f"{change} before this {carrier} was sent.", Delivery.Status.WITHDRAWN)


def _change_since_publication(release: Release) -> str:
    if release.status != Release.Status.PUBLISHED:
        return f"The release was {release.status}"
    if (message := alert_of(release)) and message.expires_at <= timezone.now():
        return "The alert expired"
    if not (is_as_published(release) and is_unaltered(release)):
        return "The release was changed outside MACS"
    newer = RestrictedTopic.objects.current().filter(
        incident__in=under_one_command(release.incident), created_at__gt=release.published_at
    )
    if newer.exists() and newer.filter(name__in=topics_in(release)).exists():
        return "Command restricted a topic in the release"
    return ""
