from django.db import models

from core.records import CURRENT, Tenure
from incidents.organization.models import Element
from incidents.register.models import Incident, IncidentRecord


class ComplexIncident(IncidentRecord, Tenure):
    """An incident's time in a complex. It keeps its own records, under the complex's commanders."""

    complex = models.ForeignKey(Incident, models.PROTECT, related_name="parts")
    element = models.ForeignKey(
        Element, models.PROTECT, related_name="+", help_text="Its branch or division there."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="in_one_complex")
        ]

    def __str__(self) -> str:
        return f"{self.incident} in {self.complex}"
