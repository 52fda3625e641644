from functools import cached_property

from django.db.models import Case, Prefetch, QuerySet, When

from areacommand.approvals.models import DemobilizationApproval
from console.frame.listing import Listing
from console.frame.pages import Page
from console.frame.routing import page_at
from console.incidents.base.incident.pages import HEADING, IncidentPage
from incidents.logistics.requests.models import ACTIVE_REQUEST, ORDER_NUMBER, Fill, ResourceRequest
from incidents.operations.resources.check_ins.models import CheckIn


def list_requests(page: Page, requests: QuerySet[ResourceRequest]) -> Listing[ResourceRequest]:
    """List the requests, with active ones first, and the urgent ones first among those."""
    fills = Fill.objects.select_related(
        "agency", "incident", "check_in__agency", "check_in__incident"
    ).order_by("created_at")
    with_fills = requests.select_related("incident").prefetch_related(Prefetch("fills", fills))
    in_order = with_fills.order_by(
        Case(When(ACTIVE_REQUEST, then=0), default=1),
        Case(When(urgency=ResourceRequest.Urgency.URGENT, then=0), default=1),
        "-awaits_approval",
        "created_at",
    )
    listing = page.listing(
        in_order.alias(numbered=ORDER_NUMBER), "numbered", "kind", "purpose", "incident__name"
    )
    page.rights.load(listing.rows)
    page.rights.load(fill.agency for request in listing.rows for fill in request.fills.all())
    return listing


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
