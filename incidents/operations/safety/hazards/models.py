from django.db import models

from core.records import Tenure
from incidents.base.incident.models import IncidentRecord, WhenMerged


class Hazard(IncidentRecord, Tenure):
    """A hazard that crews should know about until it is cleared."""

    subject_kind = "hazard"
    when_merged = WhenMerged.MOVES

    description = models.CharField(max_length=500)
    place = models.CharField(max_length=200, blank=True)
    precaution = models.TextField(max_length=2000, blank=True)

    def __str__(self) -> str:
        return f"{self.description} ({self.place})" if self.place else self.description
