from django.db import models

from core.records import Record
from mac.eoc.staffing.models import Eoc, EocMember


class Shift(Record):
    """A shift at an EOC: its staff, its hours, and the handover that it received."""

    class Status(models.TextChoices):
        PLANNED = "planned"
        ON_DUTY = "on_duty", "On duty"
        OVER = "over"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "shift"
    scope_column = "eoc_id"

    eoc = models.ForeignKey(Eoc, models.PROTECT, related_name="shifts")
    name = models.CharField(max_length=200)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    members = models.ManyToManyField(EocMember, related_name="+", blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.PLANNED)
    took_over_at = models.DateTimeField(null=True, blank=True)
    handover = models.TextField(
        blank=True, help_text="A summary of the situation when the shift took over."
    )
    notes = models.TextField(
        max_length=10_000, blank=True, help_text="Notes from the previous shift."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["eoc"], condition=models.Q(status="on_duty"), name="one_shift_on_duty"
            )
        ]

    def __str__(self) -> str:
        return self.name
