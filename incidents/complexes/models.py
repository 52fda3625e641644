from django.db import models

from core.records import CURRENT, Tenure
from incidents.organization.models import Element
from incidents.register.models import Incident, IncidentRecord, WhenMerged


class ComplexIncident(IncidentRecord, Tenure):
    """An incident's membership in a complex.

    The incident keeps its own records, but has the complex's commanders.
    """

    subject_kind = "complex_incident"
    when_merged = WhenMerged.STAYS

    complex = models.ForeignKey(Incident, models.PROTECT, related_name="parts")
    element = models.ForeignKey(
        Element,
        models.PROTECT,
        related_name="+",
        help_text="Its branch or division in the complex.",
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["incident"], condition=CURRENT, name="in_one_complex")
        ]

    def __str__(self) -> str:
        return f"{self.incident} in {self.complex}"
