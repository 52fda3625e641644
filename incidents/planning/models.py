from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from incidents.register.models import IncidentRecord


class OperationalPeriod(IncidentRecord):
    """The time for which one set of tactics is planned. It begins and ends by itself."""

    class Status(models.TextChoices):
        SCHEDULED = "scheduled"
        CURRENT = "current"
        ENDED = "ended"
        CANCELLED = "cancelled"

    number = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    next_period_hours = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(168)],
        help_text=(
            "The length, by the wall clock, of the period that follows when none is scheduled; "
            "null for none. By default this period's own length, or 12 if that is under an hour."
        ),
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.SCHEDULED)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(starts_at__lt=models.F("ends_at")), name="period_has_length"
            ),
            models.UniqueConstraint(
                fields=["incident"], condition=models.Q(status="current"), name="one_current_period"
            ),
        ]

    def __str__(self) -> str:
        return f"Operational period {self.number}"
