from django.db import models

from agencies.people.models import Person
from core.accounts.models import Account
from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.models import CheckIn


class Emergency(IncidentRecord, Tenure):
    """An urgent message for everyone on the incident. It stays active until it is resolved."""

    class Kind(models.TextChoices):
        MAYDAY = "mayday"
        EMERGENCY_TRAFFIC = "emergency_traffic", "Emergency traffic"
        RETREAT = "retreat"
        EVACUATION = "evacuation"
        STOP_WORK = "stop_work", "Stop work"

    subject_kind = "emergency"
    when_merged = WhenMerged.HAS_STEP

    kind = models.CharField(max_length=20, choices=Kind)
    message = models.TextField(max_length=2000, blank=True)
    place = models.CharField(max_length=200, blank=True)
    check_in = models.ForeignKey(
        CheckIn,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The unit involved. Defaults to the sender's own unit.",
    )
    element = models.ForeignKey(
        Element,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The affected part of the organization, or null for the whole incident.",
    )
    sender = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    sender_person = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    sender_name = models.CharField(max_length=200)
    awaiting = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name_plural = "emergencies"

    def __str__(self) -> str:
        return self.get_kind_display().upper()

    @property
    def requires_leaving_zone(self) -> bool:
        return self.kind in {self.Kind.RETREAT, self.Kind.EVACUATION}

    @property
    def is_unplaced_mayday(self) -> bool:
        """Whether this is a mayday that names no unit, so that it could be from anyone."""
        return self.kind == self.Kind.MAYDAY and self.check_in_id is None


class EmergencyAcknowledgement(IncidentRecord):
    """A person's acknowledgment that they have heard an emergency."""

    subject_kind = "emergency_acknowledgement"
    when_merged = WhenMerged.MOVES

    emergency = models.ForeignKey(Emergency, models.PROTECT, related_name="acknowledgements")
    person = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    account = models.ForeignKey(
        Account,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="Null if the acknowledgment was made by radio and recorded by someone else.",
    )
    name = models.CharField(max_length=200)
    acknowledged_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
