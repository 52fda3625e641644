"""The pages that an area command and an EOC both have."""

from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from areacommand.approvals.models import DemobilizationApproval
from areacommand.centers.models import Center
from areacommand.oversight.models import AreaCommand
from areacommand.periods.models import AreaPeriod
from areacommand.policy.models import PolicyIssue
from areacommand.priorities.models import Ranking
from areacommand.priorities.queries import rankings_of
from areacommand.priorities.scoring import Score, score_incidents
from areacommand.restricted.models import RestrictedApproval
from areacommand.staff.models import AreaAppointment
from areacommand.tasking.models import Task
from console.areacommand.centers.orders import Order
from console.areacommand.centers.ranking import RANKING
from console.frame.listing import Listing
from console.frame.pages import Parts, RecordPage, natures_of
from console.frame.routing import page_at
from console.incidents.base.incident.remedies import Remedy, with_remedies
from console.incidents.logistics.requests.pages import list_requests
from console.incidents.planning.schedule import ShowsMeetings
from core.rules.models import Advisory
from incidents.base.incident.models import Incident
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.requests.models import ON_LOAN, Fill, ResourceRequest
from incidents.operations.command.situation.models import SituationReport
from incidents.planning.meetings.models import Meeting
from mac.eoc.requests.queries import without_incident_at
from mac.eoc.staffing.models import Eoc, EocMember

HEADING: Parts = {"centre/_heading": [], "incident/_advisories": [Advisory]}
# How many past rankings and finished tasks to show. The journal has the rest.
RECENT = 20


class CenterPage(RecordPage[Center]):
    model = Center
    every_part_follows = [Center, AreaAppointment, EocMember]

    def admit(self) -> None:
        super().admit()
        self.section = "picture" if isinstance(self.record, Eoc) else "area_commands"

    @property
    def main_tabs(self) -> list[str]:
        """The tabs to keep in view."""
        if isinstance(self.record, Eoc):
            return ["picture", "centre_requests", "eoc_boards", "eoc_log", "eoc_reports", "eoc"]
        if self.rights.may(FIND_RESOURCES, self.record):
            return ["area_command", "priorities", "centre_requests", "recommendation", "business"]
        return ["area_command", "priorities", "centre_requests", "business"]

    @property
    def context(self) -> dict[str, Any]:
        return {**super().context, "centre": self.record}

    @property
    def is_active(self) -> bool:
        return getattr(self.record, "ended_at", None) is None

    @property
    def incidents(self) -> QuerySet[Incident]:
        return self.visible(self.record.open_incidents())

    @cached_property
    def zone(self) -> str:
        if isinstance(self.record, AreaCommand):
            return self.record.time_zone
        zones = set(self.incidents.values_list("time_zone", flat=True))
        return zones.pop() if len(zones) == 1 else super().zone

    @property
    def natures(self) -> set[str]:
        return natures_of(self.incidents)

    @cached_property
    def order_in_force(self) -> Order:
        return Order(self.viewer, self.record)

    @cached_property
    def advisories(self) -> list[tuple[Advisory, list[Remedy]]]:
        return with_remedies(None, self.record)


@page_at("coordination/<uuid:id>/priorities/", name="priorities")
class Priorities(CenterPage):
    template = "centre/priorities.html"
    parts = {
        **HEADING,
        "centre/_scores": [*RANKING, SituationReport],
        "centre/_rankings": [Ranking],
    }

    @cached_property
    def scores(self) -> list[Score]:
        return score_incidents(self.record, self.incidents)

    @property
    def numbered_scores(self) -> list[tuple[int | None, Score]]:
        """Each score, with the priority that somebody gave its incident."""
        numbers = self.order_in_force.numbers(self.suggested)
        return [(numbers.get(each.incident.id), each) for each in self.scores]

    @property
    def suggested(self) -> list[UUID]:
        return [each.incident.id for each in self.scores]

    @cached_property
    def rankings(self) -> list[tuple[Ranking, list[str]]]:
        kept = self.shortlist("rankings", rankings_of(self.record.id), RECENT)
        ids = {line["incident"] for each in kept for line in each.incidents}
        names = {
            str(each.id): each.name for each in self.visible(Incident.objects.filter(id__in=ids))
        }
        return kept.showing(
            (each, [names.get(line["incident"], "another incident") for line in each.incidents])
            for each in kept
        )


@page_at("coordination/<uuid:id>/requests/", name="centre_requests")
class Requests(CenterPage):
    template = "centre/requests.html"
    parts = {
        **HEADING,
        "requests/_list": [ResourceRequest, Fill],
        "requests/_approvals": [DemobilizationApproval],
        "centre/_restricted": [RestrictedApproval],
    }

    @cached_property
    def restricted_approvals(self) -> list[RestrictedApproval]:
        asked = RestrictedApproval.objects.filter(area_command=self.record.id, status="requested")
        return list(self.visible(asked).order_by("created_at"))

    @cached_property
    def requests(self) -> Listing[ResourceRequest]:
        here = Q(incident__in=self.incidents)
        if isinstance(self.record, Eoc):
            # A loan is still the EOC's concern after its incident has closed.
            on_loan = Fill.objects.filter(ON_LOAN, request__handled_by=str(self.record.ref))
            here |= without_incident_at(self.record) | Q(id__in=on_loan.values("request"))
        return list_requests(self, self.visible(ResourceRequest.objects.filter(here)))

    @cached_property
    def approvals(self) -> list[DemobilizationApproval]:
        asked = DemobilizationApproval.objects.filter(area_command=self.record.id, status="asked")
        related = self.visible(asked).select_related("incident", "check_in", "area_command")
        return list(related.order_by("created_at"))


@page_at("coordination/<uuid:id>/decisions/", name="business")
class DecisionsPage(ShowsMeetings, CenterPage):
    template = "centre/business.html"
    parts = {
        **HEADING,
        "centre/_issues": [PolicyIssue],
        "centre/_tasks": [Task],
        "planning/_meetings": [Meeting],
        "planning/_periods": [AreaPeriod],
    }

    @cached_property
    def issues(self) -> Listing[PolicyIssue]:
        undecided_first = PolicyIssue.objects.order_by("-status", "-decided_at", "raised_at")
        return self.listing(undecided_first.filter(scope_id=self.record.id), "title", "decision")

    @cached_property
    def tasks(self) -> list[Task]:
        tasks = Task.objects.filter(scope_id=self.record.id)
        ended = self.shortlist("tasks", tasks.exclude(ended_at=None).order_by("-ended_at"), RECENT)
        return ended.showing([*tasks.filter(ended_at=None).order_by("due_at"), *ended])

    @property
    def periods(self) -> list[AreaPeriod]:
        is_area = isinstance(self.record, AreaCommand)
        return list(AreaPeriod.unfinished(self.record)) if is_area else []

    @property
    def last_period(self) -> AreaPeriod | None:
        return (
            AreaPeriod.objects.filter(area_command=self.record.id, status="ended")
            .order_by("starts_at")
            .last()
        )
