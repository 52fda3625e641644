from django.db import models
from django.utils.text import Truncator

from incidents.base.incident.models import IncidentRecord, WhenMerged


class ImprovementItem(IncidentRecord):
    """A lesson learned from an incident, and its corrective action."""

    class Status(models.TextChoices):
        OPEN = "open"
        COMPLETED = "completed"
        DROPPED = "dropped"

    subject_kind = "improvement_item"
    when_merged = WhenMerged.MOVES

    observation = models.TextField(max_length=5000, help_text="What was observed.")
    corrective_action = models.TextField(max_length=5000, blank=True)
    owner = models.CharField(
        max_length=200, blank=True, help_text="The responsible agency, position or person."
    )
    due_on = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    outcome = models.TextField(
        max_length=2000, blank=True, help_text="What was done, or why the item was dropped."
    )
    author_name = models.CharField(max_length=200)

    def __str__(self) -> str:
        return Truncator(self.observation).chars(120)
