from datetime import timedelta
from functools import cached_property
from urllib.parse import urlencode
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import Http404
from django.utils import timezone

from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING
from console.incidents.finance.pages import COST_SOURCES, CostsPage
from core.access.policy import find
from core.problems import Problem
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.finance.assistance.models import ApplicantDesignation
from incidents.finance.assistance.summaries import (
    MAX_INCIDENTS,
    Assistance,
    require_readable_together,
)
from incidents.finance.equipment.models import CodeAssignment, EquipmentRate, Mileage
from incidents.operations.liaison.participation.models import Participation
from mac.eoc.costs import eocs_with_costs
from mac.eoc.seats.models import SeatSignIn
from mac.eoc.staffing.models import Eoc

# Incidents this close in time are offered as parts of the same disaster.
SAME_DISASTER = timedelta(days=30)


@page_at("incidents/<uuid:id>/finance/public-assistance/", name="public_assistance")
class PublicAssistance(CostsPage):
    template = "assistance/assistance.html"
    parts = {**HEADING, "assistance/_summaries": [*COST_SOURCES, ApplicantDesignation, SeatSignIn]}
    also: list[Incident]
    eocs: list[Eoc]

    def admit(self) -> None:
        super().admit()
        try:
            chosen, eocs = self.request.GET.getlist("also"), self.request.GET.getlist("eoc")
            if max(len(chosen), len(eocs)) > MAX_INCIDENTS:
                raise Http404
            self.also = [find(self.viewer, Incident, UUID(each)) for each in chosen]
            self.eocs = [find(self.viewer, Eoc, UUID(each)) for each in eocs]
            require_readable_together(self.viewer, self.record, self.also)
        except (ValueError, Problem) as error:
            raise Http404 from error

    @property
    def scope_ids(self) -> list[UUID]:
        """Standard rates and codes are in the agencies' own scopes."""
        incidents = [self.record.id, *(each.id for each in self.also)]
        agencies = Participation.objects.filter(incident__in=incidents).values("agency")
        kept = self.viewer.scopes_with(roles.VIEW_COSTS)
        if not self.account.has_admin_access:
            agencies = agencies.filter(agency__in=kept)
        return [
            *incidents,
            *(each.id for each in self.eocs),
            *agencies.values_list("agency", flat=True).distinct(),
        ]

    @cached_property
    def assistance(self) -> Assistance:
        assistance = Assistance([self.record, *self.also], timezone.now())
        assistance.add_eocs(self.viewer, [each.id for each in self.eocs])
        return assistance

    @cached_property
    def offered_eocs(self) -> QuerySet[Eoc]:
        return self.visible(Eoc.objects.order_by("name"))

    @property
    def eocs_left_out(self) -> list[Eoc]:
        """None is added unasked, because its costs could then be in two incidents' claims."""
        found = eocs_with_costs(self.viewer, self.assistance.disaster)
        return [each for each in found if each not in self.eocs]

    @property
    def also_query(self) -> str:
        return urlencode(
            {"also": [it.id for it in self.also], "eoc": [it.id for it in self.eocs]}, doseq=True
        )

    @cached_property
    def other_incidents(self) -> list[Incident]:
        incident = self.record
        readable = Incident.objects.filter(
            id__in=self.viewer.scopes_with(roles.VIEW_COSTS), merged_into=None, struck_at=None
        ).exclude(id=incident.id)
        exercises = Q(nature=Incident.Nature.EXERCISE)
        near = readable.filter(
            exercises if incident.is_exercise else ~exercises,
            started_at__range=(
                incident.started_at - SAME_DISASTER,
                incident.started_at + SAME_DISASTER,
            ),
        )
        # The chosen ones come first, so that sending the form again cannot drop one.
        by_nearness = sorted(near, key=lambda each: abs(each.started_at - incident.started_at))
        offered = list(dict.fromkeys([*self.also, *by_nearness]))
        return self.shortlist("incidents", offered, len(self.also) + 8)

    @property
    def has_schedule(self) -> bool:
        return EquipmentRate.objects.exists()

    @property
    def codes(self) -> QuerySet[CodeAssignment]:
        return CodeAssignment.listed_in(self.record)

    @property
    def mileage(self) -> QuerySet[Mileage]:
        trips = Mileage.objects.filter(incident=self.record).select_related("check_in", "incident")
        return trips.order_by("driven_at")

    @property
    def designations(self) -> QuerySet[ApplicantDesignation]:
        named = ApplicantDesignation.objects.filter(incident=self.record)
        return named.select_related("agency", "applicant", "incident").order_by("agency__name")
