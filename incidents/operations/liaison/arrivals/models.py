from django.db import models
from django.db.models import QuerySet
from django.utils import timezone

from core.link_secrets import record_for_secret, secret_for
from core.problems import NotFound
from core.records import Tenure
from incidents.base import roles
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.liaison.participation.models import Contact, Representative


class ArrivalLink(IncidentRecord, Tenure):
    """The link on a self check-in poster, where people who arrive enter their own details."""

    subject_kind = "arrival_link"
    when_merged = WhenMerged.MOVES
    read_right = roles.LIAISE

    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return "Self check-in link"

    @property
    def secret(self) -> str:
        return secret_for(self)


class Arrival(Contact, IncidentRecord):
    """The details that someone entered at self check-in. They take effect only when confirmed."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        CONFIRMED = "confirmed"
        DECLINED = "declined"

    subject_kind = "arrival"
    when_merged = WhenMerged.MOVES
    # Anyone who sees the poster can submit these, so only the liaison desk can read them.
    read_right = roles.LIAISE

    link = models.ForeignKey(ArrivalLink, models.PROTECT, related_name="arrivals")
    agency_name = models.CharField(max_length=200)
    status = models.CharField(max_length=20, choices=Status, default=Status.WAITING)
    representative = models.OneToOneField(
        Representative, models.PROTECT, null=True, blank=True, related_name="+"
    )


def active_links() -> QuerySet[ArrivalLink]:
    return ArrivalLink.objects.current().filter(expires_at__gt=timezone.now())


def link_for_secret(secret: str) -> ArrivalLink:
    link = record_for_secret(secret, active_links().select_related("incident"))
    if link is None:
        raise NotFound(
            "This check-in link no longer works.", next_step="Go to the liaison officer."
        )
    return link


def waiting_arrivals() -> QuerySet[Arrival]:
    return Arrival.objects.filter(status=Arrival.Status.WAITING).order_by("created_at")
