from functools import cached_property
from uuid import UUID

from django.db.models import Case, Exists, OuterRef, Prefetch, QuerySet, Value, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from agencies.positions.support_functions import SupportFunction
from agencies.supplies.catalog import is_same_unit
from agencies.supplies.models import Stock
from areacommand.approvals.models import DemobilizationApproval
from console.frame.listing import Listing, Shortlist
from console.frame.pages import Page, RecordPage
from console.frame.routing import page_at
from console.frame.views import SignedInView
from console.incidents.base.incident.pages import HEADING, IncidentPage
from console.incidents.base.incident.remedies import Remedy, with_remedies
from core.journal.models import Event
from core.journal.queries import visible_events
from core.rules.models import Advisory
from incidents.logistics.requests.models import (
    ACTIVE_REQUEST,
    ON_LOAN,
    ORDER_NUMBER,
    Fill,
    ResourceRequest,
)
from incidents.logistics.requests.queries import sources_for, timeline
from incidents.operations.resources.check_ins.models import CheckIn

SEARCHED = ["numbered", "kind", "item", "purpose", "requested_for", "incident__name"]
SEARCHED += ["esf_name", "assigned_agency__name"]
ESF_NAME = Case(
    *(When(esf=each.value, then=Value(each.label)) for each in SupportFunction), default=Value("")
)


def in_order(requests: QuerySet[ResourceRequest]) -> QuerySet[ResourceRequest]:
    """Put active requests first, with the urgent ones on top, and then loans that are still out."""
    fills = Fill.objects.select_related(
        "agency", "incident", "check_in__agency", "check_in__incident"
    ).order_by("created_at")
    related = requests.select_related("incident", "requisition", "assigned_agency")
    has_loan = Exists(Fill.objects.filter(ON_LOAN, request=OuterRef("pk")))
    return related.prefetch_related(Prefetch("fills", fills)).order_by(
        Case(When(ACTIVE_REQUEST, then=0), When(has_loan, then=1), default=2),
        Case(When(urgency=ResourceRequest.Urgency.URGENT, then=0), default=1),
        "-awaits_approval",
        "created_at",
    )


def load_rights(page: Page, requests: list[ResourceRequest]) -> list[ResourceRequest]:
    suppliers = [fill.agency for request in requests for fill in request.fills.all()]
    assignees = [each.assigned_agency for each in requests if each.assigned_agency]
    page.rights.load([*requests, *suppliers, *assignees])
    return requests


def list_requests(page: Page, requests: QuerySet[ResourceRequest]) -> Listing[ResourceRequest]:
    named = in_order(requests).alias(numbered=ORDER_NUMBER, esf_name=ESF_NAME)
    listing = page.listing(named, *SEARCHED)
    load_rights(page, listing.rows)
    return listing


@page_at("requests/<uuid:id>/", name="resource_request")
class RequestPage(RecordPage[ResourceRequest]):
    model = ResourceRequest
    template = "requests/request.html"
    parts = {
        "incident/_advisories": [Advisory],
        "requests/_request": [ResourceRequest, Fill],
        "requests/_sources": [ResourceRequest, Stock],
        "requests/_timeline": [ResourceRequest, Fill],
    }

    @property
    def zone(self) -> str:
        return self.record.incident.time_zone if self.record.incident else super().zone

    @property
    def natures(self) -> set[str]:
        return {self.record.incident.nature} if self.record.incident else set()

    @cached_property
    def wanted(self) -> ResourceRequest:
        return in_order(ResourceRequest.objects.filter(pk=self.record.pk)).get()

    @cached_property
    def advisories(self) -> list[tuple[Advisory, list[Remedy]]]:
        """An incident shows its own warnings."""
        requisition = self.record.requisition
        return with_remedies(None, requisition) if requisition else []

    @cached_property
    def sources(self) -> Shortlist[tuple[Stock, dict[str, object]]]:
        """Each with what to ask for. That is empty if the stock is counted in another unit."""
        request = self.record
        found = sources_for(request, self.viewer) if request.outstanding else []
        shown = self.shortlist("sources", found, 10)
        return shown.showing(
            (each, {"stock": each.id, "quantity": min(each.quantity, request.outstanding)})
            if is_same_unit(each.unit, request.unit)
            else (each, {})
            for each in shown
        )

    @cached_property
    def timeline(self) -> Listing[Event]:
        return self.listing(timeline(self.record, visible_events(self.viewer)).reverse(), "summary")


class RequisitionRedirect(SignedInView):
    """A warning or a deadline links to its scope, which here holds just one request."""

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        own = self.viewer.visible(ResourceRequest.objects.filter(requisition=id))
        return redirect("resource_request", get_object_or_404(own).id)


@page_at("incidents/<uuid:id>/requests/", name="requests")
class IncidentRequests(IncidentPage):
    template = "requests/requests.html"
    parts = {
        **HEADING,
        "requests/_list": [ResourceRequest, Fill],
        "requests/_approvals": [DemobilizationApproval, CheckIn],
        "requests/_form": [],
    }

    @cached_property
    def requests(self) -> Listing[ResourceRequest]:
        return list_requests(self, ResourceRequest.objects.filter(incident=self.record))

    @cached_property
    def approvals(self) -> list[DemobilizationApproval]:
        here = DemobilizationApproval.objects.filter(
            incident=self.record, check_in__released_at=None
        )
        related = here.exclude(status="lapsed").select_related(
            "incident", "check_in", "area_command"
        )
        return list(related.order_by("-created_at"))
