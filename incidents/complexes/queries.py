from django.db.models import QuerySet

from core.prepared import first
from incidents.complexes.models import ComplexIncident
from incidents.register.models import Incident


def place_in_complex(incident: Incident) -> ComplexIncident | None:
    return first(lambda i: ComplexIncident.current_in(i), incident)


def parts_of(incident: Incident) -> QuerySet[ComplexIncident]:
    parts = ComplexIncident.objects.current().filter(complex=incident)
    return parts.select_related("incident", "element").order_by("started_at")


def under_one_command(incident: Incident) -> list[Incident]:
    """Return the incident's complex and its member incidents, or only the incident if none."""
    part = place_in_complex(incident)
    whole = part.complex if part else incident
    return [whole, *(each.incident for each in parts_of(whole))]
