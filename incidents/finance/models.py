from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from agencies.people.models import Person
from core.observations import ObservedTimeField
from core.records import AnyScopeRecord
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.base.roles import HANDLE_CLAIMS, VIEW_COSTS
from incidents.logistics.requests.models import Fill
from incidents.operations.resources.check_ins.models import CheckIn


def _dollars(**options: Any) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(max_digits=12, decimal_places=2, **options)


def _optional_number(most: int, help_text: str) -> "models.DecimalField[Any, Decimal | None]":
    return models.DecimalField(
        max_digits=len(str(most)) + 2,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[*NOT_NEGATIVE, MaxValueValidator(Decimal(most))],
        help_text=help_text,
    )


NOT_NEGATIVE = [MinValueValidator(Decimal(0))]
# A rate that leaves one of these blank takes it from a more general rate in the same scope.
PAY_POLICY = [
    "overtime_after_daily_hours",
    "overtime_after_weekly_hours",
    "week_starts_on",
    "benefits_percent",
    "overtime_benefits_percent",
]


class Duty(models.TextChoices):
    WORK = "work"
    STANDBY = "standby"
    OFF = "off"


class Pay(models.TextChoices):
    REGULAR = "regular", "Regular time"
    OVERTIME = "overtime"


class Weekday(models.TextChoices):
    """In the order of `date.weekday`."""

    MONDAY = "monday"
    TUESDAY = "tuesday"
    WEDNESDAY = "wednesday"
    THURSDAY = "thursday"
    FRIDAY = "friday"
    SATURDAY = "saturday"
    SUNDAY = "sunday"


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
    person = models.ForeignKey(
        Person,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Set if this is one person's own pay.",
    )
    unit_day = _dollars(
        default=Decimal(0),
        validators=NOT_NEGATIVE,
        help_text="The equipment rate for each calendar day on duty, added to any hourly rate.",
    )
    person_day = _dollars(
        default=Decimal(0),
        validators=NOT_NEGATIVE,
        help_text="Each person's rate for each calendar day on duty, added to any hourly rate.",
    )
    overtime_hour = _dollars(
        null=True,
        blank=True,
        validators=NOT_NEGATIVE,
        help_text="Each person's hourly overtime rate. Null for time and a half.",
    )
    overtime_after_daily_hours = _optional_number(
        25, "The hours in a day after which overtime begins. With 0, every hour is overtime."
    )
    overtime_after_weekly_hours = _optional_number(
        169, "The regular hours in a work week after which overtime begins."
    )
    week_starts_on = models.CharField(
        max_length=10,
        choices=Weekday,
        blank=True,
        help_text="The first day of the work week. The default is Sunday.",
    )
    benefits_percent = _optional_number(200, "Fringe benefits, as a percent of regular pay.")
    overtime_benefits_percent = _optional_number(
        200, "Fringe benefits, as a percent of overtime pay. Null for the same as on regular pay."
    )
    effective_at = models.DateTimeField(
        null=True, blank=True, help_text="Null if the rate applies to all dates."
    )
    struck_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        whom = self.person or self.get_kind_display().lower() or "any kind"
        return f"Rate of {self.agency} for {whom}"

    @property
    def pay_policy(self) -> dict[str, Any]:
        """The terms of overtime and benefits that this rate sets."""
        terms = {name: getattr(self, name) for name in PAY_POLICY}
        return {name: value for name, value in terms.items() if value not in {None, ""}}

    @property
    def is_flat(self) -> bool:
        """Whether it charges the same for every hour and for everyone on a crew."""
        return not (self.person_id or self.unit_day or self.person_day or self.pay_policy)

    @property
    def overtime_pay(self) -> Decimal:
        return self.person_hour * 3 / 2 if self.overtime_hour is None else self.overtime_hour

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
    pay = models.CharField(
        max_length=20,
        choices=Pay,
        blank=True,
        help_text="How the crew is paid for this time. Blank to follow the rate's overtime rule.",
    )
    reason = models.TextField(max_length=2000)

    def __str__(self) -> str:
        return f"Time correction for {self.check_in}"


class Purchase(LedgerRecord):
    class Category(models.TextChoices):
        MATERIALS = "materials"
        RENTALS = "rentals", "Rented equipment"
        CONTRACTS = "contracts", "Contract work"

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
    category = models.CharField(
        max_length=20,
        choices=Category,
        default=Category.MATERIALS,
        help_text="The Public Assistance summary that lists it.",
    )
    quantity = _optional_number(10**9, "The number of items, or the hours of a rental.")
    is_from_stock = models.BooleanField(
        default=False, help_text="It was taken from the agency's own stock."
    )
    used_from = models.DateField(null=True, blank=True, help_text="The first day of use or work.")
    used_until = models.DateField(null=True, blank=True, help_text="The last day of use or work.")
    fill = models.ForeignKey(
        Fill,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The delivery that this is the invoice for. It replaces that fill's cost.",
    )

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
