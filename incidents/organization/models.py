from django.db import models

from agencies.people.models import Posting
from core.records import CURRENT
from incidents.register.models import IncidentRecord


class Position(models.TextChoices):
    SAFETY_OFFICER = "safety_officer", "Safety officer"
    LIAISON_OFFICER = "liaison_officer", "Liaison officer"
    PUBLIC_INFORMATION_OFFICER = "public_information_officer", "Public information officer"
    COMMAND_AIDE = "command_aide", "Command aide"
    OPERATIONS_CHIEF = "operations_chief", "Operations section chief"
    PLANNING_CHIEF = "planning_chief", "Planning section chief"
    LOGISTICS_CHIEF = "logistics_chief", "Logistics section chief"
    FINANCE_CHIEF = "finance_chief", "Finance section chief"


class Appointment(IncidentRecord, Posting):
    """A person's time in a position. The position's rights last as long as it does."""

    class Capacity(models.TextChoices):
        HOLDER = "holder"
        DEPUTY = "deputy"
        ASSISTANT = "assistant"

    position = models.CharField(max_length=60, choices=Position)
    capacity = models.CharField(max_length=20, choices=Capacity, default=Capacity.HOLDER)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["incident", "position"],
                condition=CURRENT & models.Q(capacity="holder"),
                name="one_holder_per_position",
            ),
            models.UniqueConstraint(
                fields=["incident", "position", "person"], condition=CURRENT, name="appointed_once"
            ),
        ]

    @property
    def title(self) -> str:
        title = self.get_position_display()
        if self.capacity == self.Capacity.HOLDER:
            return title
        return f"{self.get_capacity_display()} {title.lower()}"
