from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from core.problems import NotFound
from incidents.arrivals.models import Arrival, ArrivalLink


def working_links() -> QuerySet[ArrivalLink]:
    return ArrivalLink.objects.current().filter(expires_at__gt=timezone.now())


def link_with(secret: str) -> ArrivalLink:
    try:
        link = working_links().select_related("incident").filter(pk=UUID(secret[:32])).first()
    except ValueError:
        link = None
    if link is None or not constant_time_compare(secret, link.secret):
        raise NotFound(
            "This check-in link no longer works.", next_step="Go to the liaison officer."
        )
    return link


def waiting_arrivals() -> QuerySet[Arrival]:
    return Arrival.objects.filter(status=Arrival.Status.WAITING).order_by("created_at")
