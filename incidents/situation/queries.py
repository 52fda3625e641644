from django.db.models import OuterRef, QuerySet, Subquery

from incidents.register.models import Incident
from incidents.situation.models import Perimeter, SituationReport


def latest_perimeter(incident: Incident) -> Perimeter | None:
    return Perimeter.objects.filter(incident=incident).order_by("observed_at", "created_at").last()


def latest_reports(incidents: QuerySet[Incident]) -> QuerySet[SituationReport]:
    reports = SituationReport.objects.all()
    newest = reports.filter(incident=OuterRef("pk")).order_by("-as_of", "-created_at")
    return reports.filter(pk__in=incidents.values(newest=Subquery(newest.values("pk")[:1])))
