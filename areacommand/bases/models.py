from datetime import datetime

from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import TYPE_VALIDATORS, Resource, ResourceKind, format_count
from areacommand.oversight.models import AreaCommand
from core.records import Record
from incidents.operations.resources.check_ins.models import MAX_ASSIGNMENT_LENGTH

OPEN_ORDER = models.Q(status__in=["asked", "committed", "arrived"])
# An order that reserves its resource for the area command.
HOLDING = models.Q(status__in=["committed", "arrived"])


class BaseOrder(Record):
    """One unit that an area command orders to its own base, until it goes on or goes home."""

    class Status(models.TextChoices):
        ASKED = "asked"
        COMMITTED = "committed", "On the way"
        ARRIVED = "arrived", "At the base"
        DEPLOYED = "deployed"
        DECLINED = "declined"
        RELEASED = "released"

    subject_kind = "base_order"
    scope_column = "area_command_id"

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="+")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=30, choices=ResourceKind)
    type = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=TYPE_VALIDATORS, help_text="The minimum acceptable type."
    )
    resource = models.ForeignKey(
        Resource,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Null until a unit is committed.",
    )
    name = models.CharField(max_length=200, blank=True, help_text="The unit's call sign.")
    status = models.CharField(max_length=20, choices=Status, default=Status.ASKED, db_index=True)
    expected_at = models.DateTimeField(null=True, blank=True)
    arrived_at = models.DateTimeField(null=True, blank=True)
    crew = models.JSONField(default=list, blank=True)
    works_until = models.DateTimeField(
        null=True, blank=True, help_text="The unit's last work day, if it is not day 14."
    )
    note = models.TextField(max_length=2000, blank=True)
    agreed_by = models.CharField(
        max_length=200, blank=True, help_text="Who answered for the agency."
    )
    is_exercise = models.BooleanField(
        default=False,
        help_text="All of the area command's incidents were exercises when it ordered.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["resource", "is_exercise"], condition=HOLDING, name="at_one_base"
            )
        ]

    def __str__(self) -> str:
        return f"{self.name or format_count(1, self.kind)} from {self.agency}"

    @property
    def last_work_at(self) -> datetime | None:
        """Days at the base are days away from home, so they count."""
        return self.works_until or (self.arrived_at and self.arrived_at + MAX_ASSIGNMENT_LENGTH)

    @property
    def is_open(self) -> bool:
        return self.status in {self.Status.ASKED, self.Status.COMMITTED, self.Status.ARRIVED}


def open_base_orders() -> models.QuerySet[BaseOrder]:
    orders = BaseOrder.objects.filter(OPEN_ORDER).select_related("agency", "area_command")
    return orders.order_by("kind", "created_at")
