from collections.abc import Hashable
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from django.http import Http404

from agencies.people.queries import home_zone
from areacommand.oversight.models import AreaCommand
from console.areacommand.centers.ranking import RankedIncidents
from console.frame.listing import Listing
from console.frame.routing import page_at
from console.incidents.base.alerts import AlertsWithAreas, most_severe_first
from console.incidents.base.log.lines import logged_record_types, read_log
from console.incidents.base.unseen import Unseen
from console.mac.eoc.boards.summary import Dashboard
from core.accounts.models import Account
from core.journal.queries import visible_events
from core.prepared import fetch
from incidents.base.incident.models import Incident
from incidents.logistics.requests.queries import unfilled
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.queries import boards_of
from mac.eoc.evacuation.queries import zones_in_area
from mac.eoc.requests.queries import without_incident_at
from mac.eoc.staffing.models import Eoc
from mac.information.evacuation.queries import Headcount, headcounts
from mac.information.received_alerts.models import ReceivedAlert
from mac.information.received_alerts.queries import active_alerts, alerts_in
from mac.information.releases.models import Release

LOGGED_SCOPES = [Incident.subject_kind, AreaCommand.subject_kind, Eoc.subject_kind]


@page_at("picture/", name="picture")
class Picture(RankedIncidents):
    template = "picture/picture.html"
    section = "picture"
    page_size = 12
    parts = {
        **RankedIncidents.parts,
        "picture/_unseen": [Incident, Eoc],
        "boards/_dashboard": [StatusBoard, BoardRow],
        "evacuation/_people": [Release, Eoc],
        "alerts/_received": [ReceivedAlert],
        "log/_lines": logged_record_types(*LOGGED_SCOPES),
    }

    shared_parts = ["picture/_incidents", "picture/_features", "log/_lines"]

    @property
    def permission_key(self) -> Hashable:
        return super().permission_key, self.eoc, home_zone(self.account)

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

    @property
    def activated(self) -> Eoc | None:
        """The EOC whose activation level is shown."""
        return self.eoc

    @property
    def unfilled_requests(self) -> int:
        own = without_incident_at(self.eoc) if self.eoc else Q(incident=None)
        return super().unfilled_requests + self.visible(unfilled().filter(own)).count()

    @cached_property
    def is_empty(self) -> bool:
        return not self.natures

    @cached_property
    def unseen(self) -> Unseen:
        """A picture that has incidents lists only the others that could be its own."""
        if self.eoc is None:
            return Unseen(self.viewer, Incident.objects.none())
        incidents = Incident.objects.exclude(id__in=self.eoc.open_incidents())
        return Unseen(
            self.viewer, incidents if self.is_empty else incidents.filter(jurisdictions=None)
        )

    @cached_property
    def alerts(self) -> AlertsWithAreas:
        """Alerts for the EOC's jurisdictions, or for all known jurisdictions if there is no EOC."""
        if self.eoc:
            return most_severe_first(alerts_in(active_alerts(), list(self.eoc.jurisdictions.all())))
        return most_severe_first(active_alerts().exclude(jurisdictions=None))

    @cached_property
    def boards(self) -> Dashboard:
        boards = boards_of(self.eoc, self.viewer) if self.eoc else ()
        return Dashboard({each.kind: each for each in boards})

    @property
    def evacuations(self) -> list[tuple[bool, list[Headcount]]]:
        """The people in real evacuations, and apart from them, those in exercises."""
        zones = zones_in_area(self.eoc)
        return [
            (is_exercise, counts)
            for is_exercise in (False, True)
            if (counts := headcounts(z for z in zones if z.notice.is_exercise == is_exercise))
        ]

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
