"""A page is a template made of parts.

Each part is re-rendered separately when the records it follows change.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Any, ClassVar, Generic, TypeVar
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone

from agencies.people.queries import home_zone
from console.frame.approvals import APPROVALS_FOLLOW, Approvals
from console.frame.listing import Listing, Shortlist
from console.frame.navigation import Section, sections_for
from console.frame.part_cache import cache_part, get_cached_part
from console.frame.views import SignedInView
from core.access.policy import find
from core.journal.models import Counter
from core.journal.queries import read_cursor
from core.records import Record, kinds_of
from incidents.base.incident.models import Incident, IncidentRecord
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.operations.safety.emergencies.queries import unacknowledged_by

R = TypeVar("R", bound=Record)
OfIncident = TypeVar("OfIncident", bound=IncidentRecord)

# Each part's template, and the kinds of record that it shows.
Parts = Mapping[str, Sequence[type[Record]]]
FRAME: Parts = {
    "frame/_exercise": [Incident],
    "frame/_sections": [Appointment, Commander],
    "frame/_approvals": APPROVALS_FOLLOW,
    "frame/_alarm": [Emergency, EmergencyAcknowledgement],
}


@dataclass(frozen=True)
class RenderedPart:
    html: str

    @property
    def digest(self) -> str:
        return sha256(self.html.encode()).hexdigest()[:16]


class Page(SignedInView):
    """Templates read the page's properties as `page.NAME`, so a part costs only what it shows."""

    template: ClassVar[str]
    section = ""
    parts: ClassVar[Parts] = {}
    # Parts that do not depend on who the viewer is. They are rendered once for all viewers with the
    # same rights.
    shared_parts: ClassVar[Collection[str]] = ()
    # Parts that are usually empty, each with the only kinds of record that can fill it.
    filled_by: ClassVar[Parts] = {}
    page_size: ClassVar[int] = 50
    # Kinds of record that can change any part, such as those that grant rights.
    every_part_follows: ClassVar[Sequence[type[Record]]] = ()

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        part = request.GET.get("part")
        # Read the cursor before the rows, so that a subscription from it misses no event.
        cursor = read_cursor()
        self.admit()
        if not part:
            return render(request, self.template, {**self.context, "frame": self._frame(cursor)})
        drawn = self._redraw(part, cursor)
        if drawn.digest == request.headers.get("MACS-Digest"):
            return HttpResponse(status=204)
        return HttpResponse(drawn.html, headers={"MACS-Digest": drawn.digest})

    def admit(self) -> None:
        """Raise `Http404` or `NotFound` unless the viewer may see this page."""

    @property
    def context(self) -> dict[str, Any]:
        return {"page": self, "zone": self.zone}

    @property
    def zone(self) -> str:
        """The time zone for times that do not belong to an incident."""
        return home_zone(self.account)

    @property
    def scope_ids(self) -> list[UUID]:
        """The scopes whose events the page needs. Empty means all that the viewer can see."""
        return []

    @property
    def offline_pages(self) -> dict[str, str]:
        """The pages to cache for offline use while this one is open, as titles by URL."""
        return {}

    @property
    def natures(self) -> set[str]:
        """Whether the incidents on the page are actual, exercises, or some of each."""
        return set()

    @property
    def searched_for(self) -> str:
        """The words to show in the top bar's search box."""
        return ""

    @cached_property
    def sections(self) -> list[Section]:
        return sections_for(self.viewer)

    @cached_property
    def alarms(self) -> list[Emergency]:
        return unacknowledged_by(self.viewer, also_in=self.scope_ids)

    @cached_property
    def my_approvals(self) -> Approvals:
        return Approvals(self.viewer)

    def kinds_followed_by(self, part: str) -> list[str]:
        models = [*self._all_parts[part], *(() if part in FRAME else self.every_part_follows)]
        return sorted({kind.subject_kind for model in models for kind in kinds_of(model)})

    def draw(self, part: str) -> RenderedPart:
        if part not in self._all_parts:
            raise Http404
        return RenderedPart(render_to_string(f"{part}.html", self.context, self.request).strip())

    @property
    def permission_key(self) -> Hashable:
        """Everything other than the URL that the page's `shared_parts` depend on."""
        return self.viewer.permission_key()

    def _redraw(self, part: str, cursor: int) -> RenderedPart:
        must_show = self.request.headers.get("MACS-Must-Show", "")[:18]
        if not (part in self.shared_parts and must_show.isdecimal()):
            return self.draw(part)
        likeness = self.permission_key
        # A restriction takes rights away without changing anyone's key.
        key = self.request.get_full_path(), likeness, *Counter.read(Counter.ACCESS)
        if (html := get_cached_part(key, int(must_show))) is not None:
            return RenderedPart(html)
        drawn = self.draw(part)
        # If the viewer gained a right during rendering, the part may show what others must not see.
        if self.permission_key == likeness:
            cache_part(key, drawn.html, cursor)
        return drawn

    def visible(self, records: QuerySet[R]) -> QuerySet[R]:
        return self.viewer.visible(records)

    def listing(self, records: QuerySet[Any], *search_fields: str) -> Listing[Any]:
        return Listing.of(records, self.request.GET, search_fields, self.page_size)

    def shortlist(
        self, name: str, records: QuerySet[Any] | Sequence[Any], length: int
    ) -> Shortlist[Any]:
        """The first rows of a list that has no search box, or all of them if the viewer asked."""
        return Shortlist.of(name, records, self.request, length)

    @property
    def _all_parts(self) -> Parts:
        return {**FRAME, **self.parts}

    def _frame(self, cursor: int) -> dict[str, Any]:
        return {
            "account": self.account.id,
            "cursor": cursor,
            "now": timezone.now(),
            "zone": self.zone,
            "scopes": self.scope_ids,
            "heartbeatSeconds": settings.HEARTBEAT_SECONDS,
            "keptOffline": self.offline_pages,
        }


class RecordPage(Page, Generic[R]):
    """A page about one record, named in templates by its kind, such as `incident` or `release`."""

    model: type[R]
    record: R

    def admit(self) -> None:
        self.record = find(self.viewer, self.model, self.kwargs["id"])

    @property
    def context(self) -> dict[str, Any]:
        return {**super().context, self.record.subject_kind: self.record}


class IncidentRecordPage(RecordPage[OfIncident]):
    @property
    def zone(self) -> str:
        return self.record.incident.time_zone

    @property
    def scope_ids(self) -> list[UUID]:
        return [self.record.incident_id]

    @property
    def natures(self) -> set[str]:
        return {self.record.incident.nature}


def natures_of(incidents: QuerySet[Incident]) -> set[str]:
    return set(incidents.order_by().values_list("nature", flat=True).distinct())


class Sheet(RecordPage[R]):
    """Dialog content that shows one record and all of its actions."""

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        self.admit()
        incident = self.record.scope.fetch()
        context = {**self.context, "incident": incident, "zone": getattr(incident, "time_zone", "")}
        return render(request, self.template, context)
