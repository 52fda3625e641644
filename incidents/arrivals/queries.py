from django.db.models import QuerySet
from django.utils import timezone

from core.problems import NotFound
from core.sealing import opened_by
from incidents.arrivals.models import Arrival, ArrivalLink


def working_links() -> QuerySet[ArrivalLink]:
    return ArrivalLink.objects.current().filter(expires_at__gt=timezone.now())


def link_with(secret: str) -> ArrivalLink:
    link = opened_by(secret, working_links().select_related("incident"))
    if link is None:
        raise NotFound(
            "This check-in link no longer works.", next_step="Go to the liaison officer."
        )
    return link


def waiting_arrivals() -> QuerySet[Arrival]:
    return Arrival.objects.filter(status=Arrival.Status.WAITING).order_by("created_at")
