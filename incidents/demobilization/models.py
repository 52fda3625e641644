from django.db import models

from incidents.register.models import IncidentRecord
from incidents.resources.models import CheckIn

UNDER_WAY = models.Q(status__in=["scheduled", "open"])


class Demobilization(IncidentRecord):
    """The planned release of one resource. A timer opens it; only command releases."""

    class Status(models.TextChoices):
        SCHEDULED = "scheduled"
        OPEN = "open"
        COMPLETED = "completed"
        CANCELLED = "cancelled"

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="demobilizations")
    release_at = models.DateTimeField()
    opens_at = models.DateTimeField(
        help_text="When its check-out begins. By default an hour before its release."
    )
    destination = models.CharField(max_length=500, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.SCHEDULED)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["check_in"], condition=UNDER_WAY, name="one_demobilization_under_way"
            )
        ]

    def __str__(self) -> str:
        return f"Demobilization of {self.check_in}"
