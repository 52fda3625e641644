from functools import cached_property
from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.http import Http404

from console.frame.listing import Listing
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, PlanningPage
from console.incidents.base.incident.stances import Stance, stances
from console.incidents.planning.schedule import ShowsMeetings
from core.rules.models import Advisory
from incidents.base.attachments.models import Attachment, usable_attachments
from incidents.base.periods.models import OperationalPeriod
from incidents.ics_forms.iap_forms import IAP_FORMS
from incidents.ics_forms.layouts import LAYOUTS
from incidents.logistics.demobilization.models import Demobilization
from incidents.logistics.requests.models import ResourceRequest
from incidents.operations.command.objectives.models import Concurrence, ObjectiveSet
from incidents.operations.organization.channels.models import Channel
from incidents.operations.organization.chart.models import Appointment, Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.hazards.models import Hazard
from incidents.planning.action_plans.models import (
    ActionPlan,
    MedicalService,
    PlanApproval,
    WorkAssignment,
)
from incidents.planning.action_plans.queries import current_plan, plans_of
from incidents.planning.action_plans.review import Review
from incidents.planning.meetings.models import Meeting


@page_at("incidents/<uuid:id>/planning/", name="planning")
class Periods(ShowsMeetings, PlanningPage):
    template = "planning/periods.html"
    page_size = 10
    parts = {
        **HEADING,
        "incident/_advisories": [Advisory],
        "planning/_periods": [OperationalPeriod, ActionPlan],
        "planning/_past": [OperationalPeriod, ActionPlan],
        "planning/_meetings": [Meeting],
    }

    @cached_property
    def past(self) -> Listing[OperationalPeriod]:
        ended = OperationalPeriod.of(self.record).filter(status="ended").reverse()
        plans = Prefetch("plans", plans_of(self.record))
        return self.listing(ended.prefetch_related(plans))


@page_at("incidents/<uuid:id>/plan/", name="plan")
class PlanPage(PlanningPage):
    template = "planning/plan.html"
    parts = {
        **HEADING,
        "planning/_standing": [
            ActionPlan,
            PlanApproval,
            OperationalPeriod,
            Element,
            CheckIn,
            Demobilization,
            ResourceRequest,
        ],
        "incident/_objectives": [ObjectiveSet, Concurrence],
        "planning/_assignments": [ActionPlan, WorkAssignment, Element, CheckIn],
        "planning/_needs": [ActionPlan, CheckIn, Demobilization, ResourceRequest],
        "planning/_text": [ActionPlan, Channel, Hazard, MedicalService, Attachment],
    }

    @cached_property
    def plan(self) -> ActionPlan | None:
        """The requested plan. By default, the next draft or else the plan in force."""
        if not (asked := self.request.GET.get("plan")):
            plans = plans_of(self.record)
            return plans.filter(status="draft").first() or current_plan(plans)
        try:
            return ActionPlan.objects.get(incident=self.record, id=UUID(asked))
        except (ValueError, ActionPlan.DoesNotExist):
            raise Http404 from None

    @cached_property
    def review(self) -> Review | None:
        return Review(self.plan) if self.plan else None

    @property
    def is_short(self) -> bool:
        return bool(self.review and any(each.short for each in self.review.balances))

    @property
    def assignments(self) -> list[tuple[WorkAssignment, Appointment | None]]:
        nodes = self.board.nodes
        return [
            (each, nodes[each.element_id].holder if each.element_id in nodes else None)
            for each in (self.review.assignments if self.review else ())
        ]

    @property
    def stances(self) -> list[Stance]:
        assert self.plan
        return stances(self.commanders, self.plan.approvals.filter(version=self.plan.version))

    @property
    def channels(self) -> QuerySet[Channel]:
        return Channel.objects.filter(incident=self.record).order_by("name")

    @property
    def hazards(self) -> QuerySet[Hazard]:
        return Hazard.objects.current().filter(incident=self.record).order_by("started_at")

    @property
    def services(self) -> QuerySet[MedicalService]:
        return MedicalService.objects.current().filter(incident=self.record).order_by("created_at")

    @property
    def attachments(self) -> list[tuple[Attachment, bool]]:
        bound = set(self.plan.attachments.all()) if self.plan else set()
        everything = usable_attachments(self.record)
        return [(each, each in bound) for each in everything]


@page_at("incidents/<uuid:id>/forms/", name="ics_forms")
class Forms(PlanningPage):
    template = "planning/forms.html"
    parts = {**HEADING, "planning/_forms": [OperationalPeriod]}
    forms = [(number, layout.title, number in IAP_FORMS) for number, layout in LAYOUTS.items()]

    @cached_property
    def all_periods(self) -> list[OperationalPeriod]:
        return list(OperationalPeriod.of(self.record).reverse())

    @property
    def period(self) -> OperationalPeriod | None:
        asked = self.request.GET.get("period")
        return next((each for each in self.all_periods if str(each.number) == asked), None)

    @property
    def activity_log_people(self) -> list[tuple[UUID, str]]:
        """The people who have an activity log (ICS 214)."""
        in_command = {each.person_id: each.name for each in self.commanders}
        return list((in_command | {each.person_id: each.name for each in self.board.staff}).items())
