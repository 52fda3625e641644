from django.db.models import QuerySet

from agencies.directory.models import Agency
from incidents.base.incident.models import Incident
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.resources.check_ins.models import CheckIn


def active_participations(incident: Incident) -> QuerySet[Participation]:
    """Return the participations of the agencies that are expected or present."""
    participations = Participation.objects.filter(incident=incident)
    return participations.exclude(status=Participation.Status.RELEASED)


def jurisdictional_agencies(incident: Incident) -> list[Agency]:
    participations = active_participations(incident).filter(role=Participation.Role.JURISDICTIONAL)
    return [each.agency for each in participations.select_related("agency")]


def representatives_at(incident: Incident) -> QuerySet[Representative]:
    return Representative.objects.filter(incident=incident, status=Representative.Status.PRESENT)


def unrepresented(incident: Incident) -> QuerySet[Participation]:
    """Return the assisting and cooperating agencies present without an authorized representative.

    An assisting agency that has only provided individuals, such as members of a management team,
    does not need a representative.
    """
    check_ins = CheckIn.objects.filter(incident=incident)
    units = check_ins.filter(person=None).values("agency")
    lent_only_people = check_ins.exclude(agency__in=units).values("agency")
    authorized = representatives_at(incident).filter(has_authority=True)
    return (
        active_participations(incident)
        .filter(status=Participation.Status.PRESENT)
        .exclude(role=Participation.Role.JURISDICTIONAL)
        .exclude(agency__in=authorized.values("agency"))
        .exclude(agency__in=lent_only_people, role=Participation.Role.ASSISTING)
        .select_related("agency")
    )
