from datetime import datetime
from typing import Any, Self

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Cast, Concat
from django.utils import timezone

from agencies.directory.models import Agency
from agencies.inventory.models import TYPE_VALIDATORS, Resource, ResourceKind, format_count
from agencies.people.queries import agency_zone
from agencies.positions.support_functions import SupportFunction
from agencies.supplies.catalog import Category, format_amount
from agencies.supplies.models import MAX_QUANTITY, Stock
from core.observations import ObservedTimeField
from core.records import Ref, Scope
from incidents.base.incident.commitments import Commitment
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

# An active request, which is waiting to be filled or for its units to arrive.
ACTIVE_REQUEST = models.Q(status__in=["open", "partly_filled", "filled"])
# A fill that reserves its resource.
PROMISED = models.Q(status__in=["asked", "offered", "committed"])
# A fill that was lent, and has not all been returned.
ON_LOAN = models.Q(is_loan=True, delivered__gt=models.F("returned"))
# A request for units of a `kind`, each of which is named and checks in.
FOR_UNITS = ~models.Q(kind="")
MAX_UNITS = 500
MAX_DOLLARS = MaxValueValidator(2_000_000_000)

# A request's `order_number`, for searching.
ORDER_NUMBER = Concat(
    models.Case(models.When(incident=None, then=models.Value("EOC-")), default=models.Value("R-")),
    Cast("number", models.CharField()),
)


class Requisition(Scope):
    """The number that an EOC gives to a request that has no incident.

    It is that request's scope, so a city or a supplier can see one request and nothing else of the
    EOC's. It outlasts a request that is struck, so its number is never issued again.
    """

    subject_kind = "requisition"

    eoc = models.ForeignKey(settings.EOC_MODEL, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField(help_text="The number within the EOC, shown as EOC-1.")
    is_exercise = models.BooleanField(
        default=False, help_text="Its request is part of an exercise."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["eoc", "number"], name="requisition_number_once")
        ]

    def __str__(self) -> str:
        return f"EOC-{self.number}"


class RequestRecord(IncidentRecord):
    """A request or a fill. It belongs to an incident, or else to a requisition."""

    other_scope_column = "requisition_id"

    incident = models.ForeignKey(  # type: ignore[assignment]
        Incident,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="In a reply, an id of all zeros means that there is no incident.",
    )
    requisition = models.ForeignKey(
        Requisition,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The scope that it belongs to, if there is no incident.",
    )

    class Meta:
        abstract = True

    @property
    def receiving_incident(self) -> Incident:
        """The incident, where there must be one: units that check in are always for an incident."""
        assert self.incident
        return self.incident


class ResourceRequest(RequestRecord):
    """A request for units, supplies, people or a service: an ICS 213RR.

    With a `kind`, each unit is named and checks in. With an `item`, what arrives is only counted.
    """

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

    eoc = models.ForeignKey(
        settings.EOC_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The EOC that was asked, if there is no incident.",
    )
    agency = models.ForeignKey(
        Agency,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The city or other agency that asks an EOC. Its members can follow the request.",
    )
    board_row = models.UUIDField(
        null=True, blank=True, db_index=True, help_text="The status board's row that needs it."
    )
    requested_for = models.CharField(
        max_length=200, blank=True, help_text="Who needs it, such as a city or a shelter."
    )
    number = models.PositiveIntegerField(
        help_text="The number within the incident, shown as R-1, or the EOC, shown as EOC-1."
    )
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
    category = models.CharField(max_length=20, choices=Category, default=Category.UNITS)
    kind = models.CharField(
        max_length=30, choices=ResourceKind, blank=True, help_text="For units that check in."
    )
    item = models.CharField(
        max_length=200, blank=True, help_text="What is needed, if it is not a `kind` of unit."
    )
    unit = models.CharField(
        max_length=40, blank=True, help_text="The item's unit of measure, such as `pallets`."
    )
    type = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=TYPE_VALIDATORS, help_text="The minimum acceptable type."
    )
    quantity = models.PositiveIntegerField(
        default=1, validators=[MinValueValidator(1), MAX_QUANTITY]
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
    report_to = models.CharField(
        max_length=500, blank=True, help_text="Where to deliver it, or where units report."
    )
    contact = models.CharField(
        max_length=300, blank=True, help_text="Who receives it, and how to reach them."
    )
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
    esf = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        choices=SupportFunction,
        help_text="The Emergency Support Function that it is assigned to.",
    )
    assigned_agency = models.ForeignKey(
        Agency,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The agency that is to find it.",
    )
    handed_over_at = models.DateTimeField(
        null=True, blank=True, help_text="When it was last assigned, escalated or rerouted."
    )
    is_escalated = models.BooleanField(default=False)
    awaits_approval = models.BooleanField(default=False)
    approved_by = models.CharField(max_length=200, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)

    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN, db_index=True)
    reason = models.TextField(
        blank=True, help_text="Why the request was canceled or cannot be filled."
    )
    asked = models.PositiveIntegerField(default=0)
    committed = models.PositiveIntegerField(
        default=0, help_text="Units that are committed but have not arrived."
    )
    arrived = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident", "number"], name="request_number_once")
        ]

    def __str__(self) -> str:
        minimum_type = (
            f", type {self.type}{' or better' if self.type > 1 else ''}" if self.type else ""
        )
        return f"{self.order_number}: {self.describe(self.quantity)}{minimum_type}"

    @property
    def order_number(self) -> str:
        return f"{'EOC' if self.requisition_id else 'R'}-{self.number}"

    @property
    def is_counted(self) -> bool:
        return not self.kind

    @property
    def is_exercise(self) -> bool:
        owner = self.incident or self.requisition
        return bool(owner and owner.is_exercise)

    @property
    def requester(self) -> str:
        """Who needs it. An exercise is marked."""
        if self.incident is None and self.is_exercise:
            return f"{self.requested_for} (exercise)"
        names = [self.requested_for, self.incident.marked_name if self.incident else ""]
        return ", ".join(filter(None, names))

    @property
    def holder(self) -> str:
        """Who has the request now, or blank if its incident must fill it."""
        names = [self.esf and self.get_esf_display(), self.assigned_agency, self.handled_by_name]
        return ", ".join(str(each) for each in names if each)

    @property
    def is_assigned(self) -> bool:
        return bool(self.esf or self.assigned_agency_id)

    @property
    def held_since(self) -> datetime:
        return self.handed_over_at or self.requested_at

    @property
    def time_zone(self) -> str:
        return self.incident.time_zone if self.incident else agency_zone(self.agency)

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
        return self.describe(self.outstanding)

    def amount(self, quantity: int) -> str:
        return format_amount(quantity, self.unit)

    def describe(self, quantity: int) -> str:
        """Name some of what is requested: `3 engines`, `Cots (200)` or `Ice (2 pallets)`."""
        if self.is_counted:
            return f"{self.item} ({self.amount(quantity)})"
        return format_count(quantity, self.kind)

    def is_met_by(self, kind: str, type: int | None) -> bool:
        return kind == self.kind and (not self.type or (type or self.type + 1) <= self.type)


class Fill(RequestRecord, Commitment):
    """One unit, or one supplier's share of an item, from when it is asked for until it arrives."""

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

    quantity = models.PositiveIntegerField(
        default=1, validators=[MinValueValidator(1), MAX_QUANTITY], help_text="1 for a unit."
    )
    delivered = models.PositiveIntegerField(
        default=0, validators=[MAX_QUANTITY], help_text="How much of an item has been delivered."
    )
    delivered_at = ObservedTimeField(null=True, blank=True, help_text="The latest delivery.")
    vendor = models.CharField(
        max_length=200,
        blank=True,
        help_text="The business that sells or rents it. It is also listed as the `agency`.",
    )
    contact = models.CharField(max_length=300, blank=True, help_text="How to reach the supplier.")
    cost = models.DecimalField(
        max_digits=12,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="The total for this fill, in dollars.",
    )
    is_loan = models.BooleanField(default=False, help_text="It is lent or rented, and goes back.")
    due_back_at = models.DateTimeField(null=True, blank=True)
    returned = models.PositiveIntegerField(default=0, validators=[MAX_QUANTITY])
    stock = models.ForeignKey(
        Stock,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The agency's stock that it comes from.",
    )
    drawn = models.PositiveIntegerField(default=0, help_text="How much is out of that stock now.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["resource", "is_exercise"], condition=PROMISED, name="promised_once"
            )
        ]

    def __str__(self) -> str:
        if self.request.is_counted:
            return f"{self.request.describe(self.quantity)} from {self.agency}"
        return f"{self.name or 'A unit'} of {self.agency}"

    @classmethod
    def toward(cls, request: ResourceRequest, agency: Agency, **details: Any) -> Self:
        return cls(
            request=request,
            agency=agency,
            incident=request.incident,
            requisition_id=request.requisition_id,
            is_exercise=request.is_exercise,
            **details,
        )

    def reduce_to(self, quantity: int) -> None:
        """Take only some of the fill, at that share of its cost."""
        if self.cost:
            self.cost = round(self.cost * quantity / self.quantity, 2)
        self.quantity = quantity

    @property
    def is_sent(self) -> bool:
        return self.status in {self.Status.COMMITTED, self.Status.ARRIVED}

    @property
    def undelivered(self) -> int:
        return self.quantity - self.delivered

    @property
    def on_loan(self) -> int:
        return self.delivered - self.returned if self.is_loan else 0

    @property
    def is_promised(self) -> bool:
        return self.status in {self.Status.ASKED, self.Status.OFFERED, self.Status.COMMITTED}

    @property
    def is_overdue(self) -> bool:
        return bool(self.on_loan and self.due_back_at and self.due_back_at <= timezone.now())
