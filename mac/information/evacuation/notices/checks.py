"""Checks that a zone notice still agrees with its own zones, and with other notices."""

from collections.abc import Iterator

from core.geometry import as_shape
from core.wording import listed
from mac.information.alerts.areas import shapes_reached
from mac.information.alerts.checks import Flaw
from mac.information.evacuation.models import IN_FORCE, RESPONSES, URGENCY, ZoneStatus
from mac.information.evacuation.notices.conflicts import Overlaps, describe
from mac.information.evacuation.notices.drawn_alerts import alerts_contrary_to, notices_contrary_to
from mac.information.evacuation.notices.shelters import shelters_no_longer_open
from mac.information.evacuation.queries import NoticeZone
from mac.information.releases.models import LIFE_SAFETY, UNPUBLISHED, Release

# The share of a zone that an alert may miss, where its edge follows a county line.
MAX_UNCOVERED = 0.01


def flaws_in_zones(release: Release) -> Iterator[Flaw]:
    if release.status not in UNPUBLISHED:
        return
    if not release.evacuation:
        for notice in notices_contrary_to(release):
            message = f"The alert contradicts “{notice}”, and changes no zone's status."
            yield Flaw("contrary_alert", f"{message} Set the zones instead.", blocks=False)
        return
    overlaps, status = Overlaps(release), ZoneStatus(release.evacuation["status"])
    yield from flaws_among_notices(overlaps)
    if not release.is_public or (status in IN_FORCE) != (release.kind in LIFE_SAFETY):
        yield Flaw("kind_changed", "A notice that sets zones must keep its kind.")
    if release.alert:
        if release.alert["response"] != RESPONSES[status]:
            yield Flaw(
                "contrary_response",
                f"The alert does not match the zones' status, which is {status.label.lower()}. "
                "To change the status, select the zones again.",
            )
        if missed := _missed_by_alert(release, overlaps.zones):
            yield Flaw("zone_not_alerted", f"The alert's area leaves out part of {listed(missed)}.")
    for alert in alerts_contrary_to(overlaps.zones):
        message = f"The alert “{alert.headline}” tells people here to do something else."
        yield Flaw("contrary_alert", f"{message} Have it corrected or retracted.", blocks=False)
    if closed := shelters_no_longer_open(release):
        message = f"The text names a shelter that is now full or closed: {listed(closed)}."
        yield Flaw("shelter_closed", message, blocks=False)


def flaws_among_notices(overlaps: Overlaps) -> Iterator[Flaw]:
    if pairs := overlaps.not_overridden:
        yield Flaw("zone_conflict", f"This contradicts another notice. {describe(pairs)}")
    held = overlaps.held
    if changed := [z.name for z in overlaps.zones if _is_overtaken(z, overlaps, z.id in held)]:
        yield Flaw("zones_changed", f"{listed(changed)} changed status after this was drafted.")


def _is_overtaken(zone: NoticeZone, overlaps: Overlaps, is_held: bool) -> bool:
    """An old draft can still raise a zone's status, but cannot undo what it never saw."""
    if not zone.is_in_force and is_held != zone.entry["is_held"]:
        return True
    now = overlaps.status_before(zone)
    is_unexpected = now not in {zone.entry["was"], zone.status} and not zone.notice.corrects_id
    return is_unexpected and URGENCY[now] >= URGENCY[zone.status]


def _missed_by_alert(release: Release, zones: list[NoticeZone]) -> list[str]:
    import shapely

    reached = shapely.union_all([as_shape(each) for each in shapes_reached(release.alert or {})])
    return [
        zone.name
        for zone in zones
        if zone.shape.difference(reached).area > zone.shape.area * MAX_UNCOVERED
    ]
