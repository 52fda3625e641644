from typing import ClassVar, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core.records import Record, Scope
from incidents.base.incident.models import IncidentRecord, WhenMerged

HOURS = [MinValueValidator(1), MaxValueValidator(168)]
HAS_LENGTH = models.Q(starts_at__lt=models.F("ends_at"))
IS_CURRENT = models.Q(status="current")


class Period(Record):
    """The time for which one set of tactics is planned. It starts and ends automatically."""

    class Status(models.TextChoices):
        SCHEDULED = "scheduled"
        CURRENT = "current"
        ENDED = "ended"
        CANCELLED = "cancelled", "Canceled"

    # Whether the meetings of the planning cycle are scheduled ahead of it.
    has_planning_cycle: ClassVar[bool] = True

    number = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    next_period_hours = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=HOURS,
        help_text=(
            "The length, in local clock hours, of the period that follows if none is scheduled. "
            "Null for none. The default is this period's length, or 12 if that is under an hour."
        ),
    )
    alternate_hours = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=HOURS,
        help_text="The length of every other period, when day and night periods differ.",
    )
    is_repeat = models.BooleanField(
        default=False, help_text="Whether the period was scheduled automatically."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.SCHEDULED)
    summary = models.TextField(blank=True, help_text="Generated when the period ends.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"Operational period {self.number}"

    @property
    def owner(self) -> Scope:
        scope: Scope = getattr(self, self.scope.kind)
        return scope

    @property
    def time_zone(self) -> str:
        return str(getattr(self.owner, "time_zone", "UTC"))

    @classmethod
    def of(cls, owner: Scope) -> "models.QuerySet[Self]":
        periods = cls._default_manager.filter(**{owner.subject_kind: owner}).order_by("starts_at")
        return periods.exclude(status=cls.Status.CANCELLED)

    @classmethod
    def unfinished(cls, owner: Scope) -> "models.QuerySet[Self]":
        return cls.of(owner).exclude(status=cls.Status.ENDED)


class OperationalPeriod(Period, IncidentRecord):
    subject_kind = "operational_period"
    when_merged = WhenMerged.STAYS

    class Meta:
        constraints = [
            models.CheckConstraint(condition=HAS_LENGTH, name="period_has_length"),
            models.UniqueConstraint(
                fields=["incident"], condition=IS_CURRENT, name="one_current_period"
            ),
        ]
