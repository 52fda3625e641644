from django.db import models

from agencies.inventory.models import ResourceKind, format_count
from areacommand.oversight.models import AreaCommand
from core.records import Record
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.requests.models import ResourceRequest


class RestrictedApproval(Record):
    """A restricted incident's request or release, with only what area command needs to decide."""

    class Purpose(models.TextChoices):
        REQUEST = "request"
        RELEASE = "release"

    class Status(models.TextChoices):
        REQUESTED = "requested"
        APPROVED = "approved"
        DENIED = "denied"
        LAPSED = "lapsed"

    subject_kind = "restricted_approval"
    scope_column = "area_command_id"
    read_right = FIND_RESOURCES

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="+")
    incident_number = models.CharField(max_length=20, db_index=True)
    about = models.CharField(
        max_length=80, help_text="The resource request or demobilization approval that it decides."
    )
    purpose = models.CharField(max_length=20, choices=Purpose)
    kind = models.CharField(max_length=30, choices=ResourceKind)
    type = models.PositiveSmallIntegerField(null=True, blank=True)
    quantity = models.PositiveSmallIntegerField(default=1)
    urgency = models.CharField(max_length=20, choices=ResourceRequest.Urgency, blank=True)
    due_at = models.DateTimeField(
        null=True, blank=True, help_text="When it is needed or released. Null means now."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.REQUESTED)
    decided_by = models.CharField(max_length=200, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)
    reason = models.TextField(max_length=2000, blank=True)

    def __str__(self) -> str:
        verb = "Request for" if self.purpose == self.Purpose.REQUEST else "Release of"
        units = format_count(self.quantity, self.kind)
        return f"{verb} {units} at restricted incident {self.incident_number}"
