from django.db import models

from core.records import Tenure
from core.sealing import secret_for
from incidents import roles
from incidents.liaison.models import Contact, Representative
from incidents.register.models import IncidentRecord, WhenMerged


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
