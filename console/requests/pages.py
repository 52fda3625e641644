from functools import cached_property

from areacommand.approvals.models import DemobilizationApproval
from console.frame.listing import Listing
from console.frame.routing import page_at
from console.incident.pages import HEADING, IncidentPage
from console.requests.listing import list_requests
from incidents.requests.models import Fill, ResourceRequest
from incidents.resources.models import CheckIn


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
