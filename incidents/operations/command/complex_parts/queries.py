"""The incidents that belong together because they are, or once were, in one complex."""

from datetime import datetime

from django.db.models import Q, QuerySet

from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import ComplexIncident


def sharing_command(column: str, incident: Incident) -> Q:
    """Match the incidents that have been in a complex with this one, and share a commander."""
    memberships = _memberships_around(incident)
    related = Q(incident__in=memberships.values("incident")) | Q(
        incident__in=memberships.values("complex")
    )
    people = Commander.objects.current().filter(incident=incident).values("person")
    seats = Commander.objects.current().filter(related, person__in=people)
    return Q(**{f"{column}__in": seats.values("incident")})


def time_together(incident: Incident) -> dict[Incident, datetime | None]:
    """Map an incident, its complexes and their incidents to when each went its own way, if it has.

    One that still has the same commander has not.
    """
    staying = set(Incident.objects.filter(sharing_command("id", incident)))
    together: dict[Incident, datetime | None] = {}
    memberships = _memberships_around(incident).select_related("incident", "complex")
    for each in memberships.order_by("started_at"):
        together[each.complex] = None
        together[each.incident] = None if each.incident in staying else each.ended_at
    return together | {incident: None}


def _memberships_around(incident: Incident) -> QuerySet[ComplexIncident]:
    own = ComplexIncident.objects.filter(Q(incident=incident) | Q(complex=incident))
    return ComplexIncident.objects.filter(complex__in=own.values("complex"))
