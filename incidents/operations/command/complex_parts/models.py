from django.db import models
from django.db.models import QuerySet

from core.prepared import first
from core.records import CURRENT, Tenure
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged
from incidents.operations.organization.chart.models import Element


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


def complex_membership(incident: Incident) -> ComplexIncident | None:
    return first(lambda i: ComplexIncident.current_in(i), incident)


def parts_of(incident: Incident) -> QuerySet[ComplexIncident]:
    parts = ComplexIncident.objects.current().filter(complex=incident)
    return parts.select_related("incident", "element").order_by("started_at")


def under_one_command(incident: Incident) -> list[Incident]:
    """Return the incident's complex and its member incidents, or only the incident if none."""
    part = complex_membership(incident)
    whole = part.complex if part else incident
    return [whole, *(each.incident for each in parts_of(whole))]
