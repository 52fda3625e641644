from decimal import Decimal
from typing import Self

from django.core.validators import MinValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import TYPE_VALIDATORS, Resource, ResourceKind
from core.observations import ObservedTimeField
from core.records import VIEW_DIRECTORY, AnyScopeRecord, Record, Scope
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.base.roles import VIEW_COSTS
from incidents.operations.resources.check_ins.models import CheckIn


class Measure(models.TextChoices):
    HOUR = "hour"
    DAY = "day"
    MILE = "mile"


class EquipmentRate(Record):
    """One line of FEMA's Schedule of Equipment Rates. Any account can look them up."""

    subject_kind = "equipment_rate"
    read_right = VIEW_DIRECTORY

    cost_code = models.CharField(max_length=20, db_index=True, help_text="Text, such as 8075.1.")
    equipment = models.CharField(max_length=200)
    specification = models.TextField(max_length=2000, blank=True)
    capacity = models.CharField(max_length=500, blank=True)
    horsepower = models.CharField(max_length=200, blank=True)
    notes = models.TextField(max_length=2000, blank=True)
    unit = models.CharField(max_length=10, choices=Measure, default=Measure.HOUR)
    rate = models.DecimalField(
        max_digits=12,
        decimal_places=3,
        validators=[MinValueValidator(Decimal(0))],
        help_text="Dollars for each `unit`.",
    )
    effective_date = models.DateField(
        null=True,
        blank=True,
        help_text="It applies to incidents that start on or after this day. Null for any incident.",
    )

    def __str__(self) -> str:
        return f"{self.cost_code} {self.equipment}"

    @property
    def price_text(self) -> str:
        """The rate for people: `$162.44 per hour`, or `$0.655 per mile`."""
        return f"${self.rate:,.3f}".removesuffix("0") + f" per {self.unit}"


class CodeAssignment(AnyScopeRecord):
    """The cost code of one unit, or of all of an agency's units of a kind.

    In the agency's scope it applies at every incident, and in an incident's scope only there.
    """

    subject_kind = "code_assignment"
    read_right = VIEW_COSTS

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    kind = models.CharField(max_length=30, choices=ResourceKind, blank=True)
    type = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=TYPE_VALIDATORS,
        help_text="With `kind`: only units of this type.",
    )
    cost_code = models.CharField(max_length=20)

    def __str__(self) -> str:
        return f"Cost code {self.cost_code} for {self.applies_to}"

    @classmethod
    def listed_in(cls, scope: Scope) -> models.QuerySet[Self]:
        codes = cls.objects.filter(scope_id=scope.id).select_related("agency", "resource")
        return codes.order_by("agency__name", "-kind", "type", "resource__name")

    @property
    def applies_to(self) -> str:
        kind = self.get_kind_display().lower()
        return str(
            self.resource or (f"each Type {self.type} {kind}" if self.type else f"each {kind}")
        )


class Mileage(IncidentRecord):
    """Miles that a unit drove. They are charged if its cost code goes by the mile."""

    subject_kind = "mileage"
    when_merged = WhenMerged.MOVES
    read_right = VIEW_COSTS

    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="+")
    miles = models.DecimalField(
        max_digits=6, decimal_places=1, validators=[MinValueValidator(Decimal(0))]
    )
    driven_at = ObservedTimeField()

    class Meta:
        verbose_name = "mileage entry"
        verbose_name_plural = "mileage entries"

    def __str__(self) -> str:
        return f"{self.miles:,.1f} miles by {self.check_in}"
