from collections.abc import Sequence
from datetime import timedelta
from functools import cached_property
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from agencies.invitations.models import Invitation
from agencies.people.access import DISPATCH
from agencies.people.models import Membership
from agencies.people.queries import offers_to
from areacommand.approvals.models import DemobilizationApproval
from areacommand.bases.models import BaseOrder, open_base_orders
from areacommand.centers.models import Center
from areacommand.tasking.models import Task
from console.frame.advisories import WarningGroup, grouped_warnings
from console.frame.approvals import APPROVALS_FOLLOW
from console.frame.listing import Shortlist
from console.frame.pages import Page, natures_of
from console.frame.routing import page_at
from console.home.recipients import addressed_to
from console.incidents.logistics.requests.pages import in_order, load_rights
from core.access.roles import ACKNOWLEDGE
from core.accounts.models import Account
from core.deadlines.models import Deadline
from core.records import VIEW, AnyScopeRecord, Ref, Scope, kinds_of
from core.rules.models import Advisory
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.models import Demobilization
from incidents.logistics.requests.models import ACTIVE_REQUEST, ON_LOAN, Fill, ResourceRequest
from incidents.logistics.requests.queries import by_urgency, unfilled
from incidents.operations.command.commanders.models import Commander, Recorder
from incidents.operations.command.messages.models import GeneralMessage
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.situation.models import SituationReport, latest_reports
from incidents.operations.command.transfers.models import PENDING, CommandTransfer
from incidents.operations.liaison.arrivals.models import Arrival, waiting_arrivals
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer
from incidents.operations.resources.callouts.queries import active_call_out_answers
from incidents.planning.action_plans.models import ActionPlan
from incidents.planning.meetings.models import Meeting
from mac.eoc.picture.queries import incidents_in_view
from mac.information.inquiries.models import MediaInquiry
from mac.information.releases.access import PUBLISH
from mac.information.releases.models import UNPUBLISHED, AgencyReview, Approval, Release

A = TypeVar("A", bound=AnyScopeRecord)
# The number of rows in each list, until the viewer asks for the rest.
MAX_ROWS = 25
RECENT_REPLY_WINDOW = timedelta(hours=2)
DEADLINES_AHEAD = timedelta(hours=24)


@page_at("", name="home")
class Home(Page):
    template = "home/home.html"
    section = "home"
    parts = {
        "home/_waiting": [
            *APPROVALS_FOLLOW,
            Arrival,
            Advisory,
            CommandTransfer,
            CallOut,
            CallOutAnswer,
            BaseOrder,
            Fill,
            Task,
            AgencyReview,
            MediaInquiry,
            GeneralMessage,
            Meeting,
            Membership,
        ],
        "home/_requests": [ResourceRequest, Fill],
        "home/_deadlines": [Deadline],
        "home/_incidents": [SituationReport],
    }
    every_part_follows = [Incident, Commander, Recorder, Appointment]

    @property
    def natures(self) -> set[str]:
        return natures_of(incidents_in_view(self.viewer))

    @property
    def is_setup_unfinished(self) -> bool:
        """Whether the administrator is still alone, and has invited nobody."""
        others = Account.objects.exclude(pk=self.account.pk)
        return self.account.is_admin and not (others.exists() or Invitation.objects.exists())

    @property
    def has_waiting(self) -> bool:
        lists = ["offers", "calls", "to_publish", "sent_back", "held", "reviews", "inquiries"]
        lists += ["asked_of_us", "base_orders", "to_fill", "tasks", "messages", "meetings"]
        lists += ["membership_offers", "arrivals", "advisories"]
        return bool(self.my_approvals.links) or any(getattr(self, name) for name in lists)

    @cached_property
    def offers(self) -> list[CommandTransfer]:
        mine = CommandTransfer.objects.filter(PENDING, person__account=self.account)
        return list(self.visible(mine).select_related("incident", "commander"))

    @cached_property
    def membership_offers(self) -> list[Membership]:
        offers = offers_to(self.account).select_related("agency", "offered_by")
        return self._first("offers", offers.order_by("started_at"))

    @cached_property
    def calls(self) -> list[CallOutAnswer]:
        mine = active_call_out_answers().filter(person__account=self.account, status="waiting")
        return list(self.visible(mine).select_related("incident", "call_out"))

    @cached_property
    def asked_of_us(self) -> list[Fill]:
        asked = Fill.objects.filter(status="asked", agency__in=self.viewer.scopes_with(DISPATCH))
        related = self.visible(asked).select_related(
            "incident", "agency", "request__incident", "request__assigned_agency"
        )
        return self._first(
            "aid", related.order_by(*by_urgency("request__urgency", "request__needed_by"))
        )

    @cached_property
    def base_orders(self) -> list[BaseOrder]:
        ours = open_base_orders().filter(agency__in=self.viewer.scopes_with(DISPATCH))
        return self._first(
            "orders", self.visible(ours.filter(status="asked")).order_by("created_at")
        )

    @cached_property
    def to_fill(self) -> list[ResourceRequest]:
        centers = self.viewer.scopes_with(roles.FIND_RESOURCES).values_list("scope_id", flat=True)
        mine = [str(Ref(kind.subject_kind, each)) for each in centers for kind in kinds_of(Center)]
        assigned = Q(assigned_agency__in=self.viewer.scopes_with(DISPATCH))
        requests = unfilled().filter(Q(handled_by__in=mine) | assigned)
        related = self.visible(requests).select_related(
            "incident", "requisition", "assigned_agency"
        )
        return self._first("requests", related.order_by(*by_urgency()))

    @cached_property
    def our_requests(self) -> list[ResourceRequest]:
        """What the viewer's agency is waiting for, is delivering, or has out on loan."""
        unsettled = Fill.objects.filter(ON_LOAN | Q(status=Fill.Status.COMMITTED), request__kind="")
        supplied = unsettled.filter(agency__in=self.viewer.scopes_with(DISPATCH))
        asked = Q(agency__in=self.viewer.scopes_with(VIEW))
        asked &= ACTIVE_REQUEST | Q(id__in=unsettled.values("request"))
        ours = ResourceRequest.objects.filter(asked | Q(id__in=supplied.values("request")))
        waiting = {each.id for each in self.to_fill} | {e.request_id for e in self.asked_of_us}
        others = in_order(self.visible(ours).exclude(id__in=waiting))
        return load_rights(self, self._first("ours", others))

    @cached_property
    def releases_asked(self) -> list[DemobilizationApproval]:
        return self.my_approvals.unit_releases

    @cached_property
    def tasks(self) -> list[Task]:
        mine = Task.objects.filter(status="open", owner__account=self.account)
        return self._first("tasks", mine.order_by(F("due_at").asc(nulls_last=True), "created_at"))

    @cached_property
    def to_approve(self) -> list[Release]:
        return self.my_approvals.releases

    @cached_property
    def to_clear(self) -> list[Release]:
        return self.my_approvals.clearances

    @cached_property
    def reviews(self) -> list[AgencyReview]:
        mine = AgencyReview.objects.filter(
            status="asked",
            release__status__in=UNPUBLISHED,
            agency__in=self.viewer.scopes_with(VIEW),
        )
        related = self.visible(mine).select_related("release__incident", "agency")
        return self._first("reviews", related.order_by("created_at"))

    @cached_property
    def inquiries(self) -> list[MediaInquiry]:
        mine = MediaInquiry.objects.filter(status="open", owner__account=self.account)
        soonest = mine.order_by(F("due_at").asc(nulls_last=True), "received_at")
        return self._first("inquiries", self.visible(soonest).select_related("jic"))

    @cached_property
    def to_concur(self) -> list[ObjectiveSet]:
        return self.my_approvals.objectives

    @cached_property
    def plans(self) -> list[ActionPlan]:
        return self.my_approvals.plans

    @cached_property
    def reports(self) -> list[SituationReport]:
        return self.my_approvals.reports

    @cached_property
    def release_plans(self) -> list[Demobilization]:
        return self.my_approvals.release_plans

    @cached_property
    def messages(self) -> list[GeneralMessage]:
        """Messages that are waiting for a reply, and replies that arrived recently."""
        is_new = Q(in_reply_to=None, replies=None) | Q(
            in_reply_to__isnull=False, sent_at__gt=timezone.now() - RECENT_REPLY_WINDOW
        )
        mine = GeneralMessage.objects.filter(is_new, to_person__account=self.account)
        shown = self.visible(mine.filter(incident__status="open")).select_related("incident")
        return self._first("messages", shown.order_by("sent_at"))

    @cached_property
    def meetings(self) -> list[tuple[Meeting, Scope]]:
        called = Meeting.objects.exclude(reminded_at=None).filter(cancelled_at=None)
        return self._in_my_scopes(
            "meetings", called.filter(starts_at__gt=timezone.now()).order_by("starts_at")
        )

    @cached_property
    def to_publish(self) -> list[Release]:
        approved = Release.objects.filter(
            status=Release.Status.APPROVED, incident__in=self.viewer.scopes_with(PUBLISH)
        )
        waiting = approved.filter(is_template=False, publish_at=None).select_related("incident")
        ready = [each for each in waiting.order_by("updated_at") if not each.uncleared]
        return self._first("approved", sorted(ready, key=lambda each: not each.is_for_life_safety))

    @cached_property
    def held(self) -> list[Release]:
        missed = Release.objects.filter(status__in=UNPUBLISHED).exclude(held_because="")
        return list(
            missed.filter(incident__in=self.viewer.scopes_with(PUBLISH)).select_related("incident")
        )

    @cached_property
    def sent_back(self) -> list[Release]:
        objections = Approval.objects.filter(
            release=OuterRef("pk"), version=OuterRef("version"), agrees=False
        )
        mine = self.visible(Release.objects.filter(versions__author=self.account)).distinct()
        returned = mine.filter(Exists(objections), status=Release.Status.DRAFT)
        return self._first("returned", returned.select_related("incident").order_by("updated_at"))

    @cached_property
    def arrivals(self) -> list[Arrival]:
        mine = waiting_arrivals().filter(incident__in=self.viewer.scopes_with(roles.LIAISE))
        return self._first("arrivals", mine.select_related("incident"))

    @cached_property
    def advisories(self) -> list[tuple[Advisory, Scope]]:
        unseen = Advisory.objects.filter(status=Advisory.Status.OPEN, acknowledged_at=None)
        visible = list(self.visible(unseen).order_by("opened_at"))
        return self._with_scopes(addressed_to(self.viewer, visible) if visible else [])

    @property
    def life_safety_warnings(self) -> list[WarningGroup]:
        return [each for each in grouped_warnings(self.advisories) if each.is_life_safety]

    @cached_property
    def warnings(self) -> list[WarningGroup]:
        groups = grouped_warnings(self.advisories)
        return self._first("warnings", [each for each in groups if not each.is_life_safety])

    @cached_property
    def deadlines(self) -> list[tuple[Deadline, Scope]]:
        soon = Deadline.objects.filter(
            status=Deadline.Status.PENDING, due_at__lte=timezone.now() + DEADLINES_AHEAD
        )
        return self._in_my_scopes("deadlines", soon.order_by("due_at"))

    @cached_property
    def incidents(self) -> list[tuple[Incident, list[str], SituationReport | None]]:
        """Each incident with the viewer's positions and its latest report. Theirs come first."""
        positions: dict[UUID, list[str]] = {}
        mine = {"person__account": self.account}
        for commander in Commander.objects.current().filter(**mine):
            positions.setdefault(commander.incident_id, []).append("Command")
        for appointment in Appointment.objects.current().filter(**mine):
            positions.setdefault(appointment.incident_id, []).append(appointment.title)
        in_view = incidents_in_view(self.viewer).select_related("agency").order_by("-started_at")
        others = self._first("incidents", in_view.exclude(id__in=positions))
        listed = [*in_view.filter(id__in=positions), *others]
        self.rights.load(listed)
        latest = latest_reports(Incident.objects.filter(id__in=[each.id for each in listed]))
        reports = {each.incident_id: each for each in latest}
        return others.showing(
            (each, positions.get(each.id, []), reports.get(each.id)) for each in listed
        )

    @property
    def has_an_agency(self) -> bool:
        return Membership.objects.current().filter(account=self.account).exists()

    def _first(self, name: str, records: QuerySet[Any] | Sequence[Any]) -> Shortlist[Any]:
        return self.shortlist(name, records, MAX_ROWS)

    def _in_my_scopes(self, name: str, records: QuerySet[A]) -> list[tuple[A, Scope]]:
        mine = self._first(name, records.filter(scope_id__in=self.viewer.scopes_with(ACKNOWLEDGE)))
        return mine.showing(self._with_scopes(mine))

    def _with_scopes(self, mine: list[A]) -> list[tuple[A, Scope]]:
        ids = {each.scope_id for each in mine}
        kinds = [
            model
            for model in kinds_of(Scope)
            if model.subject_kind in {each.scope_kind for each in mine}
        ]
        scopes = {
            each.id: each for model in kinds for each in model._default_manager.filter(id__in=ids)
        }
        self.rights.load(mine)
        return [(each, scopes[each.scope_id]) for each in mine]
