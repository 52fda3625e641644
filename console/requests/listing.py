from django.db.models import Case, Prefetch, QuerySet, When

from console.frame.listing import Listing
from console.frame.pages import Page
from incidents.requests.models import STANDING, Fill, ResourceRequest


def list_requests(page: Page, requests: QuerySet[ResourceRequest]) -> Listing[ResourceRequest]:
    """List the requests, with active ones first."""
    fills = Fill.objects.select_related(
        "agency", "incident", "check_in__agency", "check_in__incident"
    ).order_by("created_at")
    with_fills = requests.select_related("incident").prefetch_related(Prefetch("fills", fills))
    in_order = with_fills.order_by(
        Case(When(STANDING, then=0), default=1), "-awaits_approval", "created_at"
    )
    listing = page.listing(in_order, "kind", "purpose", "incident__name")
    page.rights.load(listing.rows)
    page.rights.load(fill.agency for request in listing.rows for fill in request.fills.all())
    return listing
