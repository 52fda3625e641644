"""Which notices stay at the top of the public site."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from mac.information.alerts.models import MessageType, current_alert_messages
from mac.information.releases.models import LIFE_SAFETY, Release
from mac.information.releases.published import as_published


def has_alert_in_force(*, exercise: bool) -> Exists:
    sent = current_alert_messages(exercise=exercise).exclude(message_type=MessageType.CANCEL)
    return Exists(sent.filter(release=OuterRef("id"), expires_at__gt=timezone.now()))


def in_effect(releases: QuerySet[Release], *, exercise: bool) -> list[Release]:
    """Return the unexpired alerts, and the evacuation and shelter notices that are not lifted."""
    # Version 0.1.0, which stored no reach, could not lift a notice. Its notices end at closing.
    is_current = Q(reach__isnull=False) | Q(incident__closed_at=None)
    is_notice = Q(kind__in=LIFE_SAFETY) | Q(evacuation__isnull=False)
    found = releases.filter(
        is_notice & is_current | Q(has_alert_in_force(exercise=exercise)),
        status=Release.Status.PUBLISHED,
        is_exercise=exercise,
    )
    return [
        each
        for each in as_published(found)
        if each.status == Release.Status.PUBLISHED and not each.is_all_clear
    ]
