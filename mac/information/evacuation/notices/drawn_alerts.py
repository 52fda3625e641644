"""Where zones meet an alert that has an area of its own, and so changes no zone's status."""

from collections.abc import Sequence

from django.utils import timezone

from core.geometry import as_shape
from mac.information.alerts.areas import shapes_reached
from mac.information.alerts.models import AlertMessage, MessageType, current_alert_messages
from mac.information.evacuation.models import RESPONSES
from mac.information.evacuation.queries import NoticeZone, standing_zone_notices, zones_of
from mac.information.evacuation.shapes import share_ground
from mac.information.releases.models import Release

INSTRUCTIONS = {"Evacuate", "Shelter", "AllClear"}


def notices_contrary_to(release: Release) -> list[Release]:
    """Return the zone notices in force that this release's alert contradicts."""
    if not (release.alert and release.alert["response"] in INSTRUCTIONS):
        return []
    zones = zones_of(standing_zone_notices(exercise=release.is_exercise))
    contrary = _contradicted(release, [each for each in zones if each.is_in_force])
    return list(dict.fromkeys(each.notice for each in contrary))


def alerts_contrary_to(zones: Sequence[NoticeZone]) -> list[AlertMessage]:
    """Return the unexpired alerts that tell people in one notice's zones to do something else."""
    if not zones:
        return []
    current = current_alert_messages(exercise=zones[0].notice.is_exercise)
    drawn = current.filter(expires_at__gt=timezone.now(), release__evacuation__isnull=True)
    alerts = drawn.exclude(message_type=MessageType.CANCEL).select_related("release")
    # An all-clear from before the status was set was about something else.
    return [
        each
        for each in alerts.defer("document")
        if not (each.release.is_all_clear and each.sent_at < zones[0].set_at.replace(microsecond=0))
        and _contradicted(each.release, zones)
    ]


def _contradicted(release: Release, zones: Sequence[NoticeZone]) -> list[NoticeZone]:
    alert = release.alert
    if not (zones and alert and alert["response"] in INSTRUCTIONS):
        return []
    reached = [as_shape(each) for each in shapes_reached(alert)]
    return [
        zone
        for zone in zones
        if RESPONSES[zone.status] != alert["response"]
        and any(share_ground(zone.shape, each) for each in reached)
    ]
