from django.db import models

from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

OPEN_STATUSES = ["sent", "read_back"]
OPEN = models.Q(status__in=OPEN_STATUSES)


class Order(IncidentRecord):
    """A task given to a unit. It is sent, read back, and then reported as complete or unable."""

    class Status(models.TextChoices):
        SENT = "sent"
        READ_BACK = "read_back", "Read back"
        COMPLETE = "complete"
        UNABLE = "unable"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "order"
    when_merged = WhenMerged.MOVES

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="orders")
    task = models.CharField(max_length=500, help_text="What to do, not how to do it.")
    place = models.CharField(
        max_length=200, blank=True, help_text="For example, Floor 2 or Side Bravo."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.SENT)
    report = models.TextField(max_length=2000, blank=True, help_text="The unit's final report.")
    sent_at = models.DateTimeField()
    read_back_at = models.DateTimeField(null=True, blank=True)
    misread_at = models.DateTimeField(
        null=True, blank=True, help_text="When the unit last read the order back incorrectly."
    )
    misread_as = models.CharField(max_length=500, blank=True, help_text="What the unit said then.")
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["check_in"], condition=OPEN, name="one_open_order")
        ]

    def __str__(self) -> str:
        return f"{self.task}, {self.place}" if self.place else self.task
