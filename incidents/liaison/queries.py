from django.db.models import QuerySet

from agencies.directory.models import Agency
from incidents.liaison.models import Participation, Representative
from incidents.register.models import Incident


def taking_part(incident: Incident) -> QuerySet[Participation]:
    """The agencies that are expected or present."""
    participations = Participation.objects.filter(incident=incident)
    return participations.exclude(status=Participation.Status.RELEASED)


def jurisdictional_agencies(incident: Incident) -> list[Agency]:
    participations = taking_part(incident).filter(role=Participation.Role.JURISDICTIONAL)
    return [each.agency for each in participations.select_related("agency")]


def representatives_at(incident: Incident) -> QuerySet[Representative]:
    return Representative.objects.filter(incident=incident, status=Representative.Status.PRESENT)


def unrepresented(incident: Incident) -> QuerySet[Participation]:
    """The assisting and cooperating agencies present with nobody who may decide for them."""
    deciders = representatives_at(incident).filter(has_authority=True)
    return (
        taking_part(incident)
        .filter(status=Participation.Status.PRESENT)
        .exclude(role=Participation.Role.JURISDICTIONAL)
        .exclude(agency__in=deciders.values("agency"))
        .select_related("agency")
    )
