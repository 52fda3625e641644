"""Keeps the earlier notices true when a zone notice is published or retracted."""

from collections import defaultdict
from collections.abc import Iterable
from uuid import UUID

from django.utils import timezone

from core.access.actor import MACS
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from mac.information.evacuation.models import IN_FORCE, EvacuationZone
from mac.information.evacuation.notices.alerting import area_of
from mac.information.evacuation.notices.conflicts import Overlaps, is_replaced
from mac.information.evacuation.notices.drafting import draft_zone_notice
from mac.information.evacuation.notices.drawn_alerts import notices_contrary_to
from mac.information.evacuation.notices.wording import reworded
from mac.information.evacuation.queries import zones_of
from mac.information.evacuation.shapes import jurisdictions_of
from mac.information.releases.actions.drafting import save_first_version, wording_of
from mac.information.releases.actions.publishing import channel, publish_approved
from mac.information.releases.models import Release
from mac.information.releases.published import as_published

Status = Release.Status


@channel
def settle_zones(release: Release) -> None:
    if not release.evacuation:
        for each in filter(None, [release, release.corrects]):
            _review(notices_contrary_to(each))
        return
    overlaps = Overlaps(release)
    if release.status == Status.RETRACTED:
        _offer_earlier_statuses(release)
    elif not release.corrects:
        taken: dict[Release, set[UUID]] = defaultdict(set)
        for zone, other in overlaps.pairs:
            if is_replaced(zone, other):
                taken[other.notice].add(other.id)
        for earlier, zone_ids in taken.items():
            _take_zones(earlier, zone_ids, release)
    met = {other.notice for _, other in overlaps.pairs if other.is_in_force}
    _review(each for each in met if each.incident_id != release.incident_id)


def _review(notices: Iterable[Release]) -> None:
    """Open or clear the warnings about a contradiction at these notices' own incidents."""
    for notice in notices:
        lock(notice)
        queue_followers(notice)


def _take_zones(earlier: Release, zone_ids: set[UUID], later: Release) -> None:
    """Replace the earlier notice, or publish its approved words again for the zones it keeps."""
    lock(earlier)
    if earlier.status != Status.PUBLISHED:
        return
    as_published([earlier])
    kept = [each for each in zones_of([earlier]) if each.id not in zone_ids]
    if not kept:
        earlier.status, earlier.replaced_by = Status.CORRECTED, later
        writing.save(MACS, earlier, "corrected", f"Replaced by “{later}”: {earlier}")
        return
    terms = earlier.evacuation_terms | {
        "zones": [each.entry for each in kept],
        "jurisdictions": sorted(str(j.id) for j in jurisdictions_of(z.shape for z in kept)),
    }
    rest = Release(
        incident=earlier.incident,
        is_exercise=earlier.is_exercise,
        corrects=earlier,
        **wording_of(earlier) | reworded(earlier, terms) | {"evacuation": terms, "alert": None},
    )
    if earlier.alert and earlier.alert_messages.filter(expires_at__gt=timezone.now()).exists():
        rest.alert = earlier.alert | area_of(zones_of([rest]))
    publish_approved(MACS, save_first_version(MACS, rest), issuer=earlier.issuer)


def _offer_earlier_statuses(retracted: Release) -> None:
    """Retracting a notice publishes nothing, so command is asked to restore what it replaced."""
    terms = retracted.evacuation_terms
    zones = EvacuationZone.objects.filter(id__in=[each["id"] for each in terms["zones"]])
    unstruck = set(map(str, zones.values_list("id", flat=True)))
    earlier = [e for e in terms["zones"] if e["id"] in unstruck and e["was"] != terms["status"]]
    for status in IN_FORCE if retracted.incident.is_open else []:
        if entries := [each for each in earlier if each["was"] == status]:
            draft_zone_notice(MACS, retracted.incident, entries, status)
