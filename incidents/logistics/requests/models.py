from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Cast, Concat

from agencies.directory.models import Agency
from agencies.inventory.models import TYPE_VALIDATORS, Resource, ResourceKind, format_count
from core.records import Ref
from incidents.base.incident.commitments import Commitment
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

# An active request, which is waiting to be filled or for its units to arrive.
ACTIVE_REQUEST = models.Q(status__in=["open", "partly_filled", "filled"])
# A fill that reserves its resource.
PROMISED = models.Q(status__in=["asked", "offered", "committed"])
MAX_DOLLARS = MaxValueValidator(2_000_000_000)

# A request's `order_number`, for searching.
ORDER_NUMBER = Concat(models.Value("R-"), Cast("number", models.CharField()))


class ResourceRequest(IncidentRecord):
    """An incident's request for units of one kind: an ICS 213RR."""

    class Urgency(models.TextChoices):
        URGENT = "urgent"
        ROUTINE = "routine"
        LOW = "low"

    class Status(models.TextChoices):
        OPEN = "open"
        PARTLY_FILLED = "partly_filled", "Partly filled"
        FILLED = "filled"
        CLOSED = "closed", "All arrived"
        UNABLE = "unable", "Unable to fill"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "resource_request"
    when_merged = WhenMerged.HAS_STEP

    number = models.PositiveIntegerField(help_text="The number within the incident, shown as R-1.")
    former_number = models.PositiveIntegerField(
        null=True, blank=True, help_text="Its number in the duplicate incident that requested it."
    )
    former_incident = models.ForeignKey(
        Incident,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The duplicate incident that requested it, if that was merged.",
    )
    kind = models.CharField(max_length=30, choices=ResourceKind)
    type = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=TYPE_VALIDATORS, help_text="The minimum acceptable type."
    )
    quantity = models.PositiveSmallIntegerField(
        default=1, validators=[MinValueValidator(1), MaxValueValidator(500)]
    )
    urgency = models.CharField(max_length=20, choices=Urgency, default=Urgency.ROUTINE)
    needed_by = models.DateTimeField(
        null=True, blank=True, help_text="Null for as soon as possible."
    )
    days = models.PositiveSmallIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(365)],
        help_text="How long the units are needed.",
    )
    purpose = models.TextField(max_length=2000, blank=True)
    report_to = models.CharField(max_length=500, blank=True)
    substitutes = models.CharField(
        max_length=500, blank=True, help_text="Suitable substitutes or suggested sources."
    )
    estimated_cost = models.PositiveIntegerField(
        null=True, blank=True, validators=[MAX_DOLLARS], help_text="The total, in whole dollars."
    )
    requested_by = models.CharField(max_length=200)
    requested_at = models.DateTimeField()
    charged_to = models.JSONField(null=True, blank=True)

    handled_by = models.CharField(
        max_length=80,
        blank=True,
        db_index=True,
        help_text="`area_command:ID` or `eoc:ID`. Blank if the incident must find its own units.",
    )
    handled_by_name = models.CharField(max_length=200, blank=True)
    is_escalated = models.BooleanField(default=False)
    awaits_approval = models.BooleanField(default=False)
    approved_by = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)

    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN, db_index=True)
    reason = models.TextField(
        blank=True, help_text="Why the request was canceled or cannot be filled."
    )
    asked = models.PositiveSmallIntegerField(default=0)
    committed = models.PositiveSmallIntegerField(
        default=0, help_text="Units that are committed but have not arrived."
    )
    arrived = models.PositiveSmallIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "number"], name="request_number_once")
        ]

    def __str__(self) -> str:
        minimum_type = (
            f", type {self.type}{' or better' if self.type > 1 else ''}" if self.type else ""
        )
        return f"{self.order_number}: {format_count(self.quantity, self.kind)}{minimum_type}"

    @property
    def order_number(self) -> str:
        return f"R-{self.number}"

    @property
    def handler(self) -> Ref | None:
        return Ref.parse(self.handled_by) if self.handled_by else None

    @property
    def is_urgent(self) -> bool:
        return self.urgency == self.Urgency.URGENT

    @property
    def is_standing(self) -> bool:
        return self.status in {self.Status.OPEN, self.Status.PARTLY_FILLED, self.Status.FILLED}

    @property
    def outstanding(self) -> int:
        """The number of units that no agency has been asked for yet."""
        left = self.quantity - self.asked - self.committed - self.arrived
        return max(left, 0) if self.is_standing else 0

    @property
    def outstanding_text(self) -> str:
        return format_count(self.outstanding, self.kind)

    def is_met_by(self, kind: str, type: int | None) -> bool:
        return kind == self.kind and (not self.type or (type or self.type + 1) <= self.type)


class Fill(Commitment):
    """One unit toward a request, from when its agency is asked until it checks in."""

    class Status(models.TextChoices):
        ASKED = "asked"
        OFFERED = "offered"
        COMMITTED = "committed"
        ARRIVED = "arrived"
        DECLINED = "declined"
        CANCELLED = "cancelled", "Canceled"

    subject_kind = "fill"
    when_merged = WhenMerged.MOVES

    request = models.ForeignKey(ResourceRequest, models.PROTECT, related_name="fills")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    resource = models.ForeignKey(
        Resource,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="Null until a unit is chosen.",
    )
    name = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.ASKED)
    arrives_at = models.DateTimeField(null=True, blank=True)
    note = models.TextField(max_length=2000, blank=True)
    agreed_by = models.CharField(
        max_length=200, blank=True, help_text="Who answered for the agency."
    )
    check_in = models.ForeignKey(
        CheckIn,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The unit's check-in, once it is committed and free to leave.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["resource", "is_exercise"], condition=PROMISED, name="promised_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.name or 'A unit'} of {self.agency}"

    @property
    def is_promised(self) -> bool:
        return self.status in {self.Status.ASKED, self.Status.OFFERED, self.Status.COMMITTED}
