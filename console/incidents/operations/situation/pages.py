from functools import cached_property

from django.db.models import QuerySet

from console.frame.listing import Listing
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, PlanningPage
from console.incidents.operations.situation.trends import Trend, trends_of
from core.observations import without_postdated
from incidents.operations.command.situation.models import SituationReport


@page_at("incidents/<uuid:id>/situation/", name="situation")
class Situation(PlanningPage):
    template = "situation/situation.html"
    page_size = 20
    parts = {
        **HEADING,
        "situation/_trends": [SituationReport],
        "situation/_reports": [SituationReport],
    }

    @cached_property
    def trends(self) -> list[Trend]:
        return list(trends_of(list(without_postdated(self._in_order))))

    @cached_property
    def reports(self) -> Listing[SituationReport]:
        return self.listing(self._in_order.select_related("incident").reverse())

    @property
    def _in_order(self) -> QuerySet[SituationReport]:
        return SituationReport.objects.filter(incident=self.record).order_by("as_of", "created_at")
