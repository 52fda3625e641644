from django.db import models
from django.utils.text import Truncator

from incidents.register.models import IncidentRecord


class ImprovementItem(IncidentRecord):
    """A lesson of an incident, and what is to be done about it."""

    class Status(models.TextChoices):
        OPEN = "open"
        COMPLETED = "completed"
        DROPPED = "dropped"

    observation = models.TextField(max_length=5000, help_text="What was seen.")
    corrective_action = models.TextField(max_length=5000, blank=True)
    owner = models.CharField(max_length=200, blank=True, help_text="An agency, a post or a person.")
    due_on = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    outcome = models.TextField(max_length=2000, blank=True, help_text="What was done, or why not.")
    author_name = models.CharField(max_length=200)

    def __str__(self) -> str:
        return Truncator(self.observation).chars(120)
