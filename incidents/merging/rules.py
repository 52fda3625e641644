from django.db.models import F, QuerySet

from core.prepared import fetch
from core.rules.advisories import Finding, Findings, advisory
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.organization.chart.models import Appointment


@advisory(
    "The commander of a merged incident has not been given a post at the surviving one.",
    code="commander_without_post",
    within=Incident,
    following=[Incident, Commander, Appointment],
)
def commander_without_post(incident: Incident) -> Findings:
    if incident.is_open and (seats := fetch(_without_post, incident)):
        news = " ".join(f"{each} had command of {each.incident}." for each in seats)
        yield Finding(incident, f"{news} It was merged into this incident, so give them a post.")


def _without_post(survivor: Incident) -> QuerySet[Commander]:
    """A complex's commanders are left out, because they still have the complex."""
    return (
        Commander.objects.filter(
            incident__merged_into=survivor, ended_at__gte=F("incident__closed_at"), is_vacated=False
        )
        .exclude(incident__in=ComplexIncident.objects.values("incident"))
        .exclude(person__in=Commander.objects.filter(incident=survivor).values("person"))
        .exclude(person__in=Appointment.objects.filter(incident=survivor).values("person"))
        .select_related("incident")
        .order_by("created_at")
    )
