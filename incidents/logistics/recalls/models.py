from uuid import UUID

from django.db import models

from agencies.directory.models import Agency
from agencies.inventory.models import Resource
from agencies.people.models import Person
from core.records import Record
from incidents.base.incident.models import IncidentRecord, WhenMerged
from incidents.operations.resources.check_ins.models import CheckIn

PENDING = models.Q(status="pending")


class Recall(Record):
    """An agency's recall of its own unit or person. It does not name the incident."""

    class Status(models.TextChoices):
        PENDING = "pending"
        COMPLETED = "completed"
        WITHDRAWN = "withdrawn"

    subject_kind = "recall"
    scope_column = "agency_id"

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    name = models.CharField(max_length=200)
    is_exercise = models.BooleanField(
        default=False, help_text="Whether the recall is from an exercise, not a real incident."
    )
    reason = models.TextField(max_length=2000, blank=True)
    due_at = models.DateTimeField(
        null=True, blank=True, help_text="When command should release them by. Null means now."
    )
    status = models.CharField(
        max_length=20,
        choices=Status,
        default=Status.PENDING,
        help_text="A recall is pending while it waits for command to carry it out.",
    )

    def __str__(self) -> str:
        return f"Recall of {self.name}"

    @property
    def subject_id(self) -> UUID | None:
        return self.resource_id or self.person_id


class RecallNotice(IncidentRecord):
    """A recall as one incident sees it."""

    class Status(models.TextChoices):
        PENDING = "pending"
        # The agency took the unit or person back.
        RECALLED = "recalled"
        # The incident let them go while the recall was pending.
        RELEASED = "released"
        WITHDRAWN = "withdrawn"

    subject_kind = "recall_notice"
    when_merged = WhenMerged.MOVES

    recall = models.ForeignKey(Recall, models.PROTECT, related_name="notices")
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    reason = models.TextField(max_length=2000, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.PENDING)
    delayed_because = models.TextField(
        blank=True, help_text="Why the recall could not take effect when it was last made."
    )

    def __str__(self) -> str:
        return f"Recall of {self.name} by {self.agency}"


def is_recalled(unit: CheckIn) -> bool:
    """Return whether the unit's agency is waiting for this incident to release it."""
    notices = RecallNotice.objects.filter(PENDING, incident=unit.incident_id)
    return notices.filter(recall__resource=unit.resource_id, recall__person=unit.person_id).exists()
