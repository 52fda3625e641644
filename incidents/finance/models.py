from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from core.observations import ObservedTimeField
from core.records import AnyScopeRecord
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.base.roles import HANDLE_CLAIMS, VIEW_COSTS
from incidents.operations.resources.check_ins.models import CheckIn


def _dollars(**options: Any) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(max_digits=12, decimal_places=2, **options)


NOT_NEGATIVE = [MinValueValidator(Decimal(0))]


class Duty(models.TextChoices):
    WORK = "work"
    STANDBY = "standby"
    OFF = "off"


class Rate(AnyScopeRecord):
    """What an agency charges, either as its standard rate or as agreed for one incident."""

    subject_kind = "rate"
    read_right = VIEW_COSTS

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    kind = models.CharField(
        max_length=30, choices=ResourceKind, blank=True, help_text="Blank for all other kinds."
    )
    unit_hour = _dollars(
        default=Decimal(0), validators=NOT_NEGATIVE, help_text="The hourly equipment rate."
    )
    person_hour = _dollars(default=Decimal(0), validators=NOT_NEGATIVE)
    standby_percent = models.PositiveSmallIntegerField(
        default=100,
        validators=[MaxValueValidator(100)],
        help_text="The percent of the equipment rate that is charged on standby.",
    )
    effective_at = models.DateTimeField(
        null=True, blank=True, help_text="Null if the rate applies to all dates."
    )
    struck_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"Rate of {self.agency} for {self.get_kind_display().lower() or 'any kind'}"

    def per_hour(self, people: int) -> Decimal:
        return self.unit_hour + self.person_hour * people


class LedgerRecord(IncidentRecord):
    read_right = VIEW_COSTS

    struck_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True


class TimeCorrection(LedgerRecord):
    """A correction to a unit's duty status for a span of time.

    It overrides the unit's recorded statuses and earlier corrections.
    """

    subject_kind = "time_correction"
    when_merged = WhenMerged.MOVES

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="+")
    starts_at = ObservedTimeField()
    ends_at = ObservedTimeField()
    duty = models.CharField(max_length=20, choices=Duty)
    people = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MaxValueValidator(10_000)],
        help_text="The number of people, if different from the usual crew.",
    )
    reason = models.TextField(max_length=2000)

    def __str__(self) -> str:
        return f"Time correction for {self.check_in}"


class Purchase(LedgerRecord):
    subject_kind = "purchase"
    when_merged = WhenMerged.MOVES

    description = models.CharField(max_length=500)
    vendor = models.CharField(max_length=200, blank=True)
    reference = models.CharField(
        max_length=100, blank=True, help_text="An order or invoice number."
    )
    amount = _dollars(help_text="Negative for a refund.")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+", help_text="Who paid.")
    purchased_at = ObservedTimeField()

    def __str__(self) -> str:
        return self.description


class CostShare(IncidentRecord):
    """An agreement on how agencies share the cost. The latest agreement applies."""

    subject_kind = "cost_share"
    when_merged = WhenMerged.HAS_STEP
    read_right = VIEW_COSTS

    parts = models.JSONField()
    basis = models.TextField(
        max_length=2000, blank=True, help_text="Such as acres burned in each jurisdiction."
    )

    def __str__(self) -> str:
        return "Cost share"


class Claim(IncidentRecord):
    """A claim for injury or damage.

    Claims are left out of cost totals, which more people can see.
    """

    class Kind(models.TextChoices):
        INJURY = "injury"
        DAMAGE = "damage", "Property damage"

    class Status(models.TextChoices):
        OPEN = "open"
        SETTLED = "settled"
        DENIED = "denied"

    subject_kind = "claim"
    when_merged = WhenMerged.MOVES
    read_right = HANDLE_CLAIMS

    kind = models.CharField(max_length=20, choices=Kind)
    claimant = models.CharField(max_length=200)
    description = models.TextField(max_length=10_000)
    amount = _dollars(default=Decimal(0), validators=NOT_NEGATIVE)
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    outcome = models.TextField(max_length=2000, blank=True)

    def __str__(self) -> str:
        return f"Claim by {self.claimant}"
