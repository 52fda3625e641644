"""A dashboard of incidents in order of priority, for an area command or an EOC."""

from functools import cached_property
from math import inf
from typing import Any
from uuid import UUID

from django.db.models import prefetch_related_objects

from areacommand.oversight.models import AreaIncident
from areacommand.priorities.models import Ranking
from console.areacommand.centers.columns import Sorting, people_at_risk
from console.areacommand.centers.orders import Order
from console.frame.maps import map_features, map_settings
from console.frame.pages import Page
from core.records import Record
from core.rules.models import Advisory
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.periods.models import OperationalPeriod
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.situation.figures import Reading
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.emergencies.models import Emergency
from mac.eoc.picture import queries
from mac.eoc.picture.queries import IncidentPicture, incidents_in_view, read_picture
from mac.eoc.staffing.models import Eoc, EocPriority

MAX_CARDS = 40
RANKING: list[type[Record]] = [Incident, EocPriority, AreaIncident, Ranking]
ON_A_CARD: list[type[Record]] = [
    *RANKING,
    Advisory,
    CheckIn,
    Command,
    Commander,
    ComplexIncident,
    ResourceRequest,
    Emergency,
    Eoc,
    OperationalPeriod,
    Participation,
    SituationReport,
]


class RankedIncidents(Page):
    """A page with key figures, a table of incidents in order of priority, and a map."""

    parts = {"picture/_incidents": ON_A_CARD, "picture/_features": [*RANKING, Perimeter]}

    @property
    def narrowing(self) -> dict[str, Any]:
        raise NotImplementedError

    @cached_property
    def order(self) -> Order | None:
        center = next(iter(self.narrowing.values()))
        return Order(self.viewer, center) if center else None

    @cached_property
    def priorities(self) -> dict[UUID, int]:
        shown = (row.incident.id for row in self.picture.incidents)
        return self.order.numbers(shown) if self.order else {}

    def is_ranked(self, row: IncidentPicture) -> bool:
        return row.incident.id in self.priorities

    def map(self) -> dict[str, Any]:
        eoc = self.narrowing.get("eoc")
        return map_settings(eoc.jurisdictions.values_list("id", flat=True) if eoc else ())

    @property
    def sorting(self) -> Sorting:
        return Sorting.parse(self.request.GET.get("sort", ""))

    @property
    def key_readings(self) -> list[Reading]:
        """The totals that head the page. A count of zero would only take up room."""
        return [each for each in self.picture.totals.readings if each.value and each.figure.is_key]

    @property
    def unfilled_requests(self) -> int:
        return sum(len(row.unfilled_requests) for row in self.picture.incidents)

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
        """Those that nobody has ranked follow the rest, with the most people at risk first."""
        rows = sorted(self.picture.incidents, key=people_at_risk, reverse=True)
        numbered = [(self.priorities.get(row.incident.id), row) for row in rows]
        return sorted(numbered, key=lambda each: (each[0] or inf, each[1].incident.is_exercise))

    @cached_property
    def cards(self) -> list[tuple[int | None, IncidentPicture]]:
        """Limit the rows, or a whole season's would be re-rendered on every change."""
        shown = self.sorting.apply(self.ranked)
        if not self.request.GET.get("all"):
            # An emergency is never left off, wherever its incident sorts.
            shown = [each for n, each in enumerate(shown) if n < MAX_CARDS or each[1].emergencies]
        prefetch_related_objects(
            [each for _, row in shown for each in row.participations], "agency"
        )
        return shown

    @cached_property
    def features(self) -> list[dict[str, Any]]:
        return map_features((rank, row.incident) for rank, row in self.ranked)

    @property
    def unmapped(self) -> list[Incident]:
        mapped = {each["id"] for each in self.features}
        return [row.incident for _, row in self.ranked if row.incident.id not in mapped]
