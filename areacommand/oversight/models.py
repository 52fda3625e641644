from django.db import models

from core.records import CURRENT, Scope, Tenure
from incidents.register.models import IncidentRecord


class AreaCommand(Scope, Tenure):
    """Oversees several incidents and sets priorities among them. It directs no tactics."""

    name = models.CharField(max_length=200)
    convener = models.CharField(
        max_length=80,
        blank=True,
        help_text="Who set it up and may run it: `eoc:ID` or `agency:ID`.",
    )
    location = models.CharField(max_length=500, blank=True)

    def __str__(self) -> str:
        return self.name


class Ranked(IncidentRecord):
    """An incident's place in someone's order of priority."""

    priority = models.PositiveIntegerField(help_text="1 comes first.")

    class Meta:
        abstract = True


class AreaIncident(Ranked, Tenure):
    """An incident's time under an area command. It is seen only by those who see the incident."""

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="area_incidents")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="one_area_command")
        ]

    def __str__(self) -> str:
        return f"{self.incident} under {self.area_command}"
