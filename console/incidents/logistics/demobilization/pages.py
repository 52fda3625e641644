from functools import cached_property

from django.db.models import QuerySet
from django.utils import timezone

from areacommand.approvals.models import DemobilizationApproval
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, PlanningPage
from console.incidents.logistics.demobilization.timeline import Bar, timeline_of
from core.rules.models import Advisory
from incidents.base import roles
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.demobilization.rules import tracked_plans
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.release_order import Proposal, propose_release_order


@page_at("incidents/<uuid:id>/demobilization/", name="demobilization")
class DemobilizationPage(PlanningPage):
    template = "demobilization/demobilization.html"
    parts = {
        **HEADING,
        "incident/_advisories": [Advisory],
        "demobilization/_plans": [Demobilization, DemobilizationApproval, CheckIn],
        "demobilization/_surplus": [Demobilization, CheckIn],
        "demobilization/_timeline": [Demobilization, CheckIn],
    }

    @cached_property
    def plans(self) -> list[tuple[Demobilization, DemobilizationApproval | None]]:
        """The active release plans, each with the area command's latest approval record."""
        asked = DemobilizationApproval.objects.filter(incident=self.record).exclude(status="lapsed")
        latest = {each.check_in_id: each for each in asked.order_by("created_at")}
        return [(plan, latest.get(plan.check_in_id)) for plan in self._plans.filter(UNDER_WAY)]

    @property
    def on_the_road(self) -> list[Demobilization]:
        plans = [plan for plan in tracked_plans(self.record) if plan.check_in.released_at]
        self.rights.load(plan.check_in.agency for plan in plans)
        return plans

    @property
    def surplus(self) -> list[Proposal]:
        sees_costs = self.rights.may(roles.VIEW_COSTS, self.record)
        return propose_release_order(self.board, timezone.now(), sees_costs=sees_costs)

    @property
    def timeline(self) -> list[Bar]:
        self.rights.load(unit.agency for unit in self.board.on_scene)
        return timeline_of(self.board, timezone.now())

    @property
    def _plans(self) -> QuerySet[Demobilization]:
        plans = Demobilization.objects.filter(incident=self.record).order_by("release_at")
        return plans.select_related("incident", "check_in__agency", "check_in__incident")
