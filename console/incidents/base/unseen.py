"""Incidents that reach no EOC, and the ways to put that right."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from agencies.jurisdictions.home import zone_of
from agencies.jurisdictions.models import Jurisdiction
from core.access.policy import Viewer
from incidents.base.incident.models import Incident
from mac.eoc.staffing.coverage import covered_places, unseen_by_any_eoc
from mac.eoc.staffing.models import Eoc

MAX_INCIDENTS = 5
# With more places than this, the user finds the right one in the incident's own form.
MAX_BUTTONS = 3


@dataclass
class Unseen:
    viewer: Viewer
    among: QuerySet[Incident]

    @cached_property
    def incidents(self) -> list[Incident]:
        newest = self._all.order_by("-started_at").prefetch_related("jurisdictions")
        return list(newest[:MAX_INCIDENTS])

    @cached_property
    def others(self) -> int:
        """How many more there are than those listed."""
        return self._all.count() - MAX_INCIDENTS if len(self.incidents) == MAX_INCIDENTS else 0

    @cached_property
    def places(self) -> list[Jurisdiction]:
        return covered_places(self.viewer.account)

    @property
    def placings(self) -> list[tuple[Jurisdiction, dict[str, Any]]]:
        """Each place in which an EOC would see an incident, with the edit that puts it there."""
        return [
            (place, {"origin": place.id} | ({"time_zone": zone} if zone else {}))
            for place in (self.places if len(self.places) <= MAX_BUTTONS else [])
            for zone in [zone_of(place)]
        ]

    @cached_property
    def eocs(self) -> list[Eoc]:
        eocs = self.viewer.visible(Eoc.objects.filter(department=None))
        return list(eocs.order_by("name")[:MAX_BUTTONS])

    @cached_property
    def _all(self) -> QuerySet[Incident]:
        return unseen_by_any_eoc(self.viewer.visible(self.among))
