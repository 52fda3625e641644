from collections.abc import Hashable
from functools import cached_property
from typing import Any

from django.db.models import QuerySet, prefetch_related_objects
from django.http import Http404

from agencies.people.queries import home_zone
from areacommand.oversight.models import AreaCommand, AreaIncident
from console.alerts.showing import Shown, worst_first
from console.frame.listing import Listing
from console.frame.pages import Page
from console.frame.routing import page_at
from console.log.lines import kinds_told, read_log
from console.picture.maps import map_features, map_settings
from core.accounts.models import Account
from core.journal.queries import visible_events
from core.prepared import fetch
from core.records import Record
from core.rules.models import Advisory
from incidents.command.models import Command, Commander
from incidents.complexes.models import ComplexIncident
from incidents.emergencies.models import Emergency
from incidents.liaison.models import Participation
from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident
from incidents.requests.models import ResourceRequest
from incidents.resources.models import CheckIn
from incidents.situation.models import Perimeter, SituationReport
from mac.eoc.models import Eoc, EocPriority
from mac.picture import queries
from mac.picture.queries import IncidentPicture, incidents_in_view, read_picture
from mac.received_alerts.models import ReceivedAlert
from mac.received_alerts.queries import active_alerts, alerts_in

MOST_CARDS = 40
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
LOGGED_SCOPES = [Incident.subject_kind, AreaCommand.subject_kind, Eoc.subject_kind]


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
        shown = self.ranked if self.request.GET.get("all") else self.ranked[:MOST_CARDS]
        prefetch_related_objects(
            [each for _, row in shown for each in row.participations], "agency"
        )
        return shown

    @property
    def features(self) -> list[dict[str, Any]]:
        return map_features((rank, row.incident) for rank, row in self.ranked)


@page_at("picture/", name="picture")
class Picture(RankedIncidents):
    template = "picture/picture.html"
    section = "picture"
    rows_listed = 12
    parts = {
        **RankedIncidents.parts,
        "alerts/_received": [ReceivedAlert],
        "log/_lines": kinds_told(*LOGGED_SCOPES),
    }

    shared_parts = ["picture/_incidents", "picture/_features", "log/_lines"]

    @property
    def likeness(self) -> Hashable:
        return super().likeness, self.eoc, home_zone(self.account)

    @cached_property
    def eocs(self) -> QuerySet[Eoc]:
        return self.visible(Eoc.objects.order_by("name"))

    @cached_property
    def eoc(self) -> Eoc | None:
        """The requested EOC, or else the EOC where the viewer is on staff."""
        requested = self.request.GET.get("eoc")
        if requested is None:
            return next(filter(self.viewer.may_see, fetch(_staffed_by, self.account)), None)
        eoc = next((each for each in self.eocs if str(each.id) == requested), None)
        if eoc is None and requested != "all":
            raise Http404
        return eoc

    @property
    def narrowing(self) -> dict[str, Any]:
        return {"eoc": self.eoc}

    def is_ranked(self, row: IncidentPicture) -> bool:
        return row.eoc_priority is not None

    @cached_property
    def alerts(self) -> Shown:
        """Alerts for the EOC's jurisdictions, or for all known jurisdictions if there is no EOC."""
        if self.eoc:
            return worst_first(alerts_in(active_alerts(), list(self.eoc.jurisdictions.all())))
        return worst_first(active_alerts().exclude(jurisdictions=None))

    @cached_property
    def log(self) -> Listing[Any]:
        events = visible_events(self.viewer).filter(scope_kind__in=LOGGED_SCOPES)
        return read_log(self, events.order_by("-seq"))


@page_at("picture/wall/", name="wall")
class Wall(Picture):
    template = "picture/wall.html"


def _staffed_by(account: Account) -> QuerySet[Eoc]:
    staffed = Eoc.objects.filter(members__person__account=account, members__ended_at=None)
    return staffed.order_by("name")
