from django.db import models

from areacommand.oversight.models import AreaCommand
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

REQUESTED_OR_APPROVED = models.Q(status__in=["asked", "approved"])


class DemobilizationApproval(IncidentRecord):
    """A request for an area command to approve a unit's release, and its decision."""

    class Status(models.TextChoices):
        ASKED = "asked", "Requested"
        APPROVED = "approved"
        DENIED = "denied"
        LAPSED = "lapsed"

    subject_kind = "demobilization_approval"
    when_merged = WhenMerged.MOVES

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="+")
    check_in = models.ForeignKey(CheckIn, models.PROTECT, related_name="+")
    release_at = models.DateTimeField(
        null=True,
        blank=True,
        help_text="The planned release time, or null for an immediate release.",
    )
    note = models.TextField(max_length=2000, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.ASKED)
    decided_by = models.CharField(max_length=200, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    is_reassignment = models.BooleanField(
        default=False, help_text="Area command itself sent the unit to another of its incidents."
    )
    reason = models.TextField(max_length=2000, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["check_in"], condition=REQUESTED_OR_APPROVED, name="asked_once"
            )
        ]

    def __str__(self) -> str:
        return f"Release of {self.check_in}"
