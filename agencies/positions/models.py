from django.db import models

from agencies.directory.models import Agency
from agencies.people.models import Person
from agencies.positions.catalog import position_choices
from core.records import CURRENT, Tenure


class Qualification(Tenure):
    """An agency's record that a person is qualified to hold a position."""

    subject_kind = "qualification"
    scope_column = "agency_id"

    agency = models.ForeignKey(Agency, models.PROTECT, related_name="qualifications")
    person = models.ForeignKey(Person, models.PROTECT, related_name="qualifications")
    position = models.CharField(max_length=60, choices=position_choices)
    expires_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["person", "position"], condition=CURRENT, name="qualified_once"
            )
        ]

    def __str__(self) -> str:
        return f"Qualification of {self.person} as {self.get_position_display().lower()}"
