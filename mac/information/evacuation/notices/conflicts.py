"""Where a notice's zones meet the zones of the notices that already stand."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from uuid import UUID

from core.wording import listed
from mac.information.evacuation.models import URGENCY, ZoneStatus
from mac.information.evacuation.queries import NoticeZone, standing_zone_notices, zones_of
from mac.information.evacuation.shapes import share_ground
from mac.information.releases.models import Release

# One of the notice's own zones, and another notice's zone on the same ground.
Pair = tuple[NoticeZone, NoticeZone]


@dataclass
class Overlaps:
    notice: Release

    @cached_property
    def zones(self) -> list[NoticeZone]:
        return zones_of([self.notice])

    @cached_property
    def standing(self) -> list[NoticeZone]:
        """The zones of every other standing notice. Exercises and real incidents never meet."""
        notices = standing_zone_notices(exercise=self.notice.is_exercise)
        own = {self.notice.id, self.notice.corrects_id}
        return zones_of(each for each in notices if each.id not in own)

    @cached_property
    def pairs(self) -> list[Pair]:
        import shapely

        tree = shapely.STRtree([each.shape for each in self.standing])
        by_id: dict[UUID, list[int]] = {}
        for index, other in enumerate(self.standing):
            by_id.setdefault(other.id, []).append(index)
        return [
            (zone, other)
            for zone in self.zones
            for index in sorted({*tree.query(zone.shape), *by_id.get(zone.id, [])})
            if (other := self.standing[index]).id == zone.id
            or share_ground(zone.shape, other.shape)
        ]

    @cached_property
    def replaced(self) -> list[NoticeZone]:
        """What publishing the notice takes out of earlier notices."""
        return [other for zone, other in self.pairs if self._replaces(zone, other)]

    @cached_property
    def remaining(self) -> list[Pair]:
        """The pairs in which the other zone stays in force."""
        taken = {(each.notice.id, each.id) for each in self.replaced}
        return [(z, o) for z, o in self.pairs if o.is_in_force and (o.notice.id, o.id) not in taken]

    @cached_property
    def contradictions(self) -> list[Pair]:
        return [(zone, other) for zone, other in self.remaining if _contradict(zone, other)]

    @property
    def not_overridden(self) -> list[Pair]:
        # A correction gives no zone a new status.
        if self.notice.corrects_id:
            return []
        override = self.notice.evacuation_terms["override"] or {"against": []}
        return [(z, o) for z, o in self.contradictions if key_of(o) not in override["against"]]

    @property
    def held(self) -> set[UUID]:
        """The notice's zones in which a more urgent notice goes on applying."""
        return {z.id for z, other in self.remaining if URGENCY[other.status] > URGENCY[z.status]}

    @cached_property
    def own(self) -> dict[UUID, NoticeZone]:
        """What the notice's incident has already published for each of its zones."""
        own = [other for zone, other in self.pairs if _is_same_entry(zone, other)]
        return {each.id: each for each in sorted(own, key=lambda each: each.precedence)}

    def status_before(self, zone: NoticeZone) -> ZoneStatus:
        return self.own[zone.id].status if zone.id in self.own else ZoneStatus.NORMAL

    def _replaces(self, zone: NoticeZone, other: NoticeZone) -> bool:
        if self.notice.published_at or self.notice.corrects_id:
            return False
        return is_replaced(zone, other)


def is_replaced(zone: NoticeZone, other: NoticeZone) -> bool:
    """An incident replaces its own word, and any all-clear gives way to a new danger."""
    return _is_same_entry(zone, other) or (zone.is_in_force and not other.is_in_force)


def key_of(zone: NoticeZone) -> str:
    return f"{zone.id}/{zone.status}"


def describe(pairs: Sequence[Pair]) -> str:
    """Name the other notices by their headlines, which are public. Their incidents may not be."""
    names: dict[Release, dict[str, None]] = {}
    for zone, other in pairs:
        names.setdefault(other.notice, {})[zone.name] = None
    return " ".join(
        f"All or part of {listed(zones)} is also under “{notice}”"
        + (f", from {notice.issuer}." if notice.issuer else ".")
        for notice, zones in names.items()
    )


def _is_same_entry(zone: NoticeZone, other: NoticeZone) -> bool:
    return zone.id == other.id and zone.notice.incident_id == other.notice.incident_id


def _contradict(zone: NoticeZone, other: NoticeZone) -> bool:
    if not zone.is_in_force or zone.status == other.status:
        return False
    # One incident can warn a wide zone, and order or shelter a smaller one inside it.
    is_nested = zone.notice.incident_id == other.notice.incident_id and zone.id != other.id
    return not (is_nested and ZoneStatus.WARNING in {zone.status, other.status})
