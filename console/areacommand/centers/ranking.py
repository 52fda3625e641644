"""Incidents as cards in order of priority, for an area command or an EOC."""

from functools import cached_property
from typing import Any

from django.db.models import prefetch_related_objects

from areacommand.oversight.models import AreaIncident
from console.frame.maps import map_features, map_settings
from console.frame.pages import Page
from core.records import Record
from core.rules.models import Advisory
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.periods.models import OperationalPeriod
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.emergencies.models import Emergency
from mac.eoc.picture import queries
from mac.eoc.picture.queries import IncidentPicture, incidents_in_view, read_picture
from mac.eoc.staffing.models import EocPriority

MAX_CARDS = 40
RANKING: list[type[Record]] = [Incident, EocPriority, AreaIncident]
ON_A_CARD: list[type[Record]] = [
    *RANKING,
    Advisory,
    CheckIn,
    Command,
    Commander,
    ComplexIncident,
    ResourceRequest,
    Emergency,
    OperationalPeriod,
    Participation,
    SituationReport,
]


class RankedIncidents(Page):
    """A page with incidents as cards in order of priority, and on a map."""

    parts = {"picture/_incidents": ON_A_CARD, "picture/_features": [*RANKING, Perimeter]}
    map = staticmethod(map_settings)

    @property
    def narrowing(self) -> dict[str, Any]:
        raise NotImplementedError

    def is_ranked(self, row: IncidentPicture) -> bool:
        raise NotImplementedError

    @cached_property
    def zone(self) -> str:
        """Use the incidents' time zone if they all share one."""
        zones = {zone for zone, _ in self._zones_and_natures}
        return zones.pop() if len(zones) == 1 else super().zone

    @property
    def natures(self) -> set[str]:
        return {nature for _, nature in self._zones_and_natures}

    @cached_property
    def _zones_and_natures(self) -> list[tuple[str, str]]:
        in_view = incidents_in_view(self.viewer, **self.narrowing)
        return list(in_view.values_list("time_zone", "nature").distinct())

    @cached_property
    def picture(self) -> queries.Picture:
        return read_picture(self.viewer, **self.narrowing)

    @cached_property
    def ranked(self) -> list[tuple[int | None, IncidentPicture]]:
        """Renumber them, because a closed incident leaves a gap in the stored priorities."""
        rows = self.picture.incidents
        return [(n if self.is_ranked(row) else None, row) for n, row in enumerate(rows, start=1)]

    @cached_property
    def cards(self) -> list[tuple[int | None, IncidentPicture]]:
        """Limit the cards, or a whole season's would be re-rendered on every change."""
        shown = self.ranked if self.request.GET.get("all") else self.ranked[:MAX_CARDS]
        prefetch_related_objects(
            [each for _, row in shown for each in row.participations], "agency"
        )
        return shown

    @property
    def features(self) -> list[dict[str, Any]]:
        return map_features((rank, row.incident) for rank, row in self.ranked)
