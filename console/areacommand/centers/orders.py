"""The order of priority in force at a center: who decided it, and who decided otherwise."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from uuid import UUID

from areacommand.centers.models import Center
from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.priorities.models import Ranking
from areacommand.priorities.queries import contradict, rankings_of
from core.access.policy import Viewer
from incidents.base.incident.models import Incident


@dataclass(frozen=True)
class OtherOrder:
    center_name: str
    ranking: Ranking
    incidents: list[Incident]


@dataclass(frozen=True)
class Order:
    viewer: Viewer
    center: Center
    until: datetime | None = None

    @cached_property
    def ranking(self) -> Ranking | None:
        return self._newest(self.center)

    @cached_property
    def incident_ids(self) -> list[UUID]:
        """The incidents that somebody ranked, most urgent first."""
        return self.ranking.incident_ids if self.ranking else []

    def numbers(self, incident_ids: Iterable[UUID]) -> dict[UUID, int]:
        """Number those that were ranked, leaving no gap where an incident has closed."""
        shown = set(incident_ids)
        ranked = [each for each in self.incident_ids if each in shown]
        return {each: number for number, each in enumerate(ranked, start=1)}

    @cached_property
    def others(self) -> list[OtherOrder]:
        """The decisions of the center above or below that this order does not follow."""
        if isinstance(self.center, AreaCommand):
            taken = self._newest(self.center, only_taken=True)
            rivals = [(taken.taken_from, taken)] if taken else []
        else:
            under = AreaIncident.objects.current().filter(incident__in=self.center.open_incidents())
            areas = AreaCommand.objects.filter(id__in=under.values("area_command")).order_by("name")
            newest = ((each.name, self._newest(each)) for each in areas)
            rivals = [(name, each) for name, each in newest if each and not each.taken_from]
        differing = [
            OtherOrder(name, ranking, self._open_incidents_in(ranking)) for name, ranking in rivals
        ]
        return [each for each in differing if self._differs_from(each.incidents)]

    def _differs_from(self, incidents: list[Incident]) -> bool:
        if self.ranking is None:
            return bool(incidents)
        return contradict(self.incident_ids, [each.id for each in incidents])

    def _newest(self, center: Center, *, only_taken: bool = False) -> Ranking | None:
        rankings = self.viewer.visible(rankings_of(center.id, self.until))
        return (rankings.exclude(taken_from="") if only_taken else rankings).first()

    def _open_incidents_in(self, ranking: Ranking) -> list[Incident]:
        found = self.viewer.visible(self.center.open_incidents()).in_bulk(ranking.incident_ids)
        return [found[each] for each in ranking.incident_ids if each in found]
