from functools import cached_property
from typing import Any

from django.db.models import F, QuerySet

from console.frame.listing import Listing
from console.frame.pages import Page, Parts
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from core.rules.models import Advisory
from incidents.base.incident.models import Incident
from incidents.operations.closures.models import RoadClosure
from incidents.operations.closures.queries import current_closures

# A warning opens at the moment that a closure becomes overdue.
CLOSURES: Parts = {"closures/_list": [RoadClosure, Advisory], "closures/_lines": [RoadClosure]}


@page_at("road-closures/", name="road_closures")
class RoadClosures(Page):
    template = "closures/closures.html"
    section = "picture"
    parts = CLOSURES

    @property
    def records(self) -> QuerySet[RoadClosure]:
        return self.visible(RoadClosure.objects.all())

    @cached_property
    def closures(self) -> Listing[RoadClosure]:
        """Those that are closed come first, and of those the ones that are due to reopen."""
        ordered = self.records.order_by(
            F("ended_at").desc(nulls_first=True),
            F("expected_reopening_at").asc(nulls_last=True),
            "name",
        )
        listing = self.listing(ordered, "name", "reason")
        self.rights.load(listing.rows)
        return listing

    @property
    def rows(self) -> list[tuple[RoadClosure, Incident | None]]:
        rows = self.closures.rows
        incidents = Incident.objects.in_bulk({each.scope_id for each in rows})
        return [(each, incidents.get(each.scope_id)) for each in rows]

    @property
    def lines(self) -> list[Any]:
        return list(current_closures(self.viewer).values("name", "is_exercise", "geometry"))


@page_at("incidents/<uuid:id>/roads/", name="incident_roads")
class IncidentRoads(IncidentPage, RoadClosures):
    template = "closures/incident.html"
    parts = {**HEADING, **CLOSURES}

    @property
    def records(self) -> QuerySet[RoadClosure]:
        return super().records.filter(scope_id=self.record.id)
