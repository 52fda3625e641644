from django.db.models import Count, Exists, Q, QuerySet

from agencies.directory.models import Agency
from agencies.people.models import Membership
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.liaison.participation.models import Participation, Representative
from incidents.operations.organization.chart.models import staff_of
from incidents.operations.resources.check_ins.models import ON_SCENE, CheckIn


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
    does not need a representative. The officer of an agency's only unit speaks for the agency,
    until there is a liaison officer for a representative to report to. A commander speaks for their
    own agency, and for any other whose executive they are.
    """
    check_ins = CheckIn.objects.filter(incident=incident)
    units = check_ins.filter(ON_SCENE, person=None).values("agency")
    several_units = units.annotate(count=Count("id")).filter(count__gt=1).values("agency")
    has_liaison_officer = Exists(staff_of(incident).filter(position="liaison_officer"))
    commanders = Commander.objects.current().filter(_in_same_complex(incident))
    executives = Membership.objects.current().filter(
        account__person__in=commanders.values("person"),
        role__in=[Membership.Role.EXECUTIVE, Membership.Role.ADMINISTRATOR],
    )
    return (
        active_participations(incident)
        .filter(status=Participation.Status.PRESENT)
        .exclude(agency__in=commanders.values("agency"))
        .exclude(agency__in=commanders.values("person__agency"))
        .exclude(agency__in=executives.values("agency"))
        .exclude(role=Participation.Role.JURISDICTIONAL)
        .exclude(agency__in=_covering(incident).filter(has_authority=True).values("agency"))
        .filter(
            Q(role=Participation.Role.COOPERATING)
            | ~Q(agency__in=check_ins.values("agency"))
            | Q(agency__in=several_units)
            | Q(has_liaison_officer, agency__in=units)
        )
        .select_related("agency")
    )


def _covering(incident: Incident) -> QuerySet[Representative]:
    return Representative.objects.filter(
        _in_same_complex(incident), status=Representative.Status.PRESENT
    )


def _in_same_complex(incident: Incident) -> Q:
    """Match the records here, or anywhere in the same complex, which has one command."""
    parts = ComplexIncident.objects.current()
    whole = parts.filter(incident=incident).values("complex")
    members = parts.filter(Q(complex=incident) | Q(complex__in=whole)).values("incident")
    return Q(incident=incident) | Q(incident__in=whole) | Q(incident__in=members)
