from functools import cached_property

from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from incidents.base import roles
from incidents.base.periods.models import OperationalPeriod
from incidents.finance.costs import Costs
from incidents.finance.equipment.models import CodeAssignment, Mileage
from incidents.finance.models import Claim, CostShare, LedgerRecord, Rate, TimeCorrection
from incidents.logistics.requests.models import Fill
from incidents.operations.resources.check_ins.models import CheckIn

COST_SOURCES = [CheckIn, Rate, LedgerRecord, CodeAssignment, Mileage, Fill]


class CostsPage(IncidentPage):
    is_finance = True

    def admit(self) -> None:
        super().admit()
        if not self.rights.may(roles.VIEW_COSTS, self.record):
            raise Http404


@page_at("incidents/<uuid:id>/finance/", name="finance")
class Finance(CostsPage):
    template = "finance/finance.html"
    parts = {
        **HEADING,
        "finance/_costs": [*COST_SOURCES, CostShare, OperationalPeriod],
        "finance/_claims": [Claim],
    }

    @cached_property
    def costs(self) -> Costs:
        return Costs(self.record, timezone.now())

    @property
    def rates(self) -> QuerySet[Rate]:
        agreed = Rate.objects.filter(scope_id=self.record.id, struck_at=None).select_related(
            "agency", "person"
        )
        return agreed.order_by("agency__name", "kind", "-created_at")

    @property
    def corrections(self) -> QuerySet[TimeCorrection]:
        active = TimeCorrection.objects.filter(incident=self.record, struck_at=None)
        return active.select_related("check_in", "incident").order_by("starts_at")

    @property
    def claims(self) -> QuerySet[Claim]:
        claims = self.visible(Claim.objects.filter(incident=self.record))
        return claims.select_related("incident").order_by("created_at")
