from datetime import timedelta
from functools import cached_property

from django.db.models import Q, QuerySet
from django.utils import timezone

from console.areacommand.centers.pages import HEADING
from console.frame.routing import page_at
from console.mac.eoc.staffing.pages import EocWorkPage
from mac.eoc.periods.models import EocObjective, EocPeriod
from mac.eoc.periods.queries import current_objectives, current_period

# An objective stays on the page this long after it ends, so that it can be reopened.
ENDED_SHOWN_FOR = timedelta(days=2)


@page_at("eocs/<uuid:id>/objectives/", name="eoc_objectives")
class EocObjectives(EocWorkPage):
    template = "eoc_periods/objectives.html"
    parts = {
        **HEADING,
        "eoc_periods/_objectives": [EocObjective, EocPeriod],
        "planning/_periods": [EocPeriod],
    }

    @cached_property
    def period(self) -> EocPeriod | None:
        return current_period(self.record)

    @property
    def objectives(self) -> QuerySet[EocObjective]:
        recent = current_objectives(self.record, since=timezone.now() - ENDED_SHOWN_FOR)
        return recent.alias(is_ended=Q(ended_at__isnull=False)).order_by("is_ended", "created_at")

    @property
    def later(self) -> QuerySet[EocObjective]:
        coming = self.record.objectives.filter(period__starts_at__gt=timezone.now())
        return coming.select_related("period").order_by("period__starts_at", "created_at")

    @property
    def periods(self) -> QuerySet[EocPeriod]:
        return EocPeriod.unfinished(self.record)

    @property
    def last_period(self) -> EocPeriod | None:
        return EocPeriod.of(self.record).filter(status=EocPeriod.Status.ENDED).last()
