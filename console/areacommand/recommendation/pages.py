from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.http import Http404
from rest_framework.exceptions import ValidationError

from agencies.inventory.models import Resource, ResourceKind
from areacommand.allocation.api import Suppositions
from areacommand.allocation.optimizer.supply import Unit
from areacommand.allocation.recommendation import Assignment, Recommendation, recommend
from areacommand.allocation.staleness import changes_since
from areacommand.bases.models import BaseOrder
from areacommand.priorities.models import Ranking
from console.areacommand.centers.pages import CenterPage
from console.frame.routing import page_at
from core.problems import TooLarge
from incidents.base.incident.models import Incident
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.demobilization.models import Demobilization
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn

ALTERNATIVES = 6


@dataclass(frozen=True)
class PlanLine:
    """One unit that a request needs, with the recommended unit, if any, and the alternatives."""

    request: ResourceRequest
    assignment: Assignment | None
    reason: str
    others: list[tuple[Unit, int]]
    short: int = 0


@page_at("coordination/<uuid:id>/recommendation/", name="recommendation")
class RecommendationPage(CenterPage):
    """The plan does not update live, so the user always approves the plan that they read."""

    template = "centre/recommendation.html"
    parts = {
        "centre/_heading": [],
        "centre/_outdated": [
            ResourceRequest,
            Ranking,
            Resource,
            CheckIn,
            Demobilization,
            BaseOrder,
        ],
    }
    too_large = ""

    def admit(self) -> None:
        super().admit()
        asked = self.request.GET.copy()
        self.asked_at = asked.pop("cursor", [""])[0]
        asked.pop("part", None)
        try:
            self.assumptions: dict[str, Any] = Suppositions.read(asked)
        except ValidationError:
            raise Http404 from None
        if not self.rights.may(FIND_RESOURCES, self.record):
            raise Http404

    @cached_property
    def plan(self) -> Recommendation | None:
        try:
            return recommend(self.record, **self.assumptions)
        except TooLarge as problem:
            self.too_large = f"{problem.detail} {problem.next_step}"
            return None

    @property
    def changes(self) -> list[str]:
        if not self.asked_at.isdecimal() or len(self.asked_at) > 18:
            return []
        return list(changes_since(int(self.asked_at), self.record, ResourceKind.values))

    @cached_property
    def lines(self) -> list[PlanLine]:
        plan = self.plan
        if plan is None:
            return []
        given = [(each.request, each, each.reason, 0) for each in plan.assignments]
        unmet = [(each.request, None, each.reason, each.quantity) for each in plan.unmet]
        return [
            PlanLine(request, line, reason, plan.alternatives(request, ALTERNATIVES), short)
            for request, line, reason, short in [*given, *unmet]
        ]

    @property
    def order(self) -> list[tuple[Incident, str]]:
        """The incidents in their assumed order, each with the query string that moves it up."""
        requesting = {line.request.scope.id: line.request.receiving_incident for line in self.lines}
        ranked = [each.incident_id for each in self.record.ranked()]
        ids: list[UUID] = [*self.assumptions.get("ranking", ()), *ranked, *requesting]
        ids = [each for each in dict.fromkeys(ids) if each in requesting]
        return [
            (requesting[each], self._moved_up(ids, n) if n else "") for n, each in enumerate(ids)
        ]

    def _moved_up(self, ids: list[UUID], place: int) -> str:
        query = self.request.GET.copy()
        query.setlist(
            "ranking", [str(each) for each in [*ids[: place - 1], ids[place], ids[place - 1]]]
        )
        return query.urlencode()
