from django.core.validators import MaxValueValidator
from django.db import models

from agencies.directory.models import Agency
from agencies.supplies.catalog import EACH, format_amount
from core.records import VIEW_DIRECTORY, Record

MAX_QUANTITY = MaxValueValidator(100_000_000)


class Stock(Record):
    """How much of one item an agency has on hand at one location."""

    subject_kind = "stock"
    scope_column = "agency_id"
    # An EOC is told of the stock that matches a request, and cannot read the agency's list.
    can_reference_by_id = True

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="+")
    item = models.CharField(max_length=200)
    quantity = models.PositiveIntegerField(
        validators=[MAX_QUANTITY], help_text="What is on hand and is not committed to a request."
    )
    unit = models.CharField(max_length=40, default=EACH, help_text="The unit of measure.")
    location = models.CharField(max_length=200, blank=True)

    class Meta:
        verbose_name = "stock item"

    def __str__(self) -> str:
        return f"{self.item} at {self.location}" if self.location else self.item

    @property
    def amount(self) -> str:
        return format_amount(self.quantity, self.unit)


class ResourceType(Record):
    """A NIMS resource typing definition, which is suggested to anyone who makes a request."""

    subject_kind = "resource_type"
    read_right = VIEW_DIRECTORY

    name = models.CharField(max_length=200)
    code = models.CharField(
        max_length=40, blank=True, help_text="Its ID in FEMA's library, such as 8-508-1020."
    )
    kind = models.CharField(max_length=100, blank=True, help_text="Such as Team or Equipment.")
    discipline = models.CharField(max_length=200, blank=True)
    description = models.TextField(max_length=5000, blank=True)
    types = models.CharField(
        max_length=100, blank=True, help_text="The types that are defined, such as `1, 2, 3`."
    )

    def __str__(self) -> str:
        return self.name
