from django.db import models

from agencies.people.models import Posting
from areacommand.oversight.models import AreaCommand
from core.records import CURRENT


class AreaAppointment(Posting):
    """A person's time on an area command's staff. Two or more commanders make it unified."""

    class Position(models.TextChoices):
        AREA_COMMANDER = "area_commander", "Area commander"
        PLANNING_CHIEF = "planning_chief", "Planning chief"
        LOGISTICS_CHIEF = "logistics_chief", "Logistics chief"
        SPECIALIST = "specialist"

    subject_kind = "area_appointment"
    scope_column = "area_command_id"

    area_command = models.ForeignKey(AreaCommand, models.PROTECT, related_name="appointments")
    position = models.CharField(max_length=60, choices=Position)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["area_command", "position", "person"],
                condition=CURRENT,
                name="area_appointed_once",
            )
        ]
