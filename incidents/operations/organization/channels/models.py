from django.db import models
from django.db.models.functions import Lower

from incidents.base.incident.models import IncidentRecord, WhenMerged


class Channel(IncidentRecord):
    """A radio channel or talk group in use at an incident."""

    class Purpose(models.TextChoices):
        COMMAND = "command"
        TACTICAL = "tactical"
        SUPPORT = "support"
        AIR = "air"

    subject_kind = "channel"
    when_merged = WhenMerged.HAS_STEP

    name = models.CharField(max_length=60)
    purpose = models.CharField(max_length=20, choices=Purpose, default=Purpose.TACTICAL)
    frequency = models.CharField(
        max_length=100, blank=True, help_text="Include the tone, if there is one."
    )

    class Meta:
        constraints = [models.UniqueConstraint("incident", Lower("name"), name="channel_once")]

    def __str__(self) -> str:
        return self.name
