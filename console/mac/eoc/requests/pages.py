from functools import cached_property

from console.frame.listing import Listing
from console.frame.pages import Page
from console.frame.routing import page_at
from console.incidents.logistics.requests.pages import list_requests
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import Fill, ResourceRequest
from mac.eoc.requests.queries import concerning


@page_at("requests/", name="all_requests")
class AllRequests(Page):
    """Every request that the viewer can see. A city or a supplier has no other list of them."""

    template = "eoc_requests/all.html"
    section = "home"
    parts = {"requests/_list": [ResourceRequest, Fill]}

    @cached_property
    def requests(self) -> Listing[ResourceRequest]:
        seen = self.visible(ResourceRequest.objects.filter(incident__struck_at=None))
        if self.request.GET.get("only"):
            seen = seen.filter(concerning(self.account))
        return list_requests(self, seen)

    @property
    def natures(self) -> set[str]:
        shown = (each.incident for each in self.requests.rows)
        return {each.nature if each else Incident.Nature.ACTUAL for each in shown}
