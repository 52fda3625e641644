from typing import TypeVar

from django.db.models import OuterRef, QuerySet, Subquery

from incidents.register.models import Incident, IncidentRecord
from incidents.situation.models import Perimeter, SituationReport

R = TypeVar("R", bound=IncidentRecord)


def latest_perimeter(incident: Incident) -> Perimeter | None:
    return Perimeter.objects.filter(incident=incident).order_by("observed_at", "created_at").last()


def latest_perimeters(incidents: QuerySet[Incident]) -> QuerySet[Perimeter]:
    return _latest_of_each(Perimeter.objects.all(), "observed_at", incidents)


def latest_reports(incidents: QuerySet[Incident]) -> QuerySet[SituationReport]:
    return _latest_of_each(SituationReport.objects.all(), "as_of", incidents)


def _latest_of_each(records: QuerySet[R], time: str, incidents: QuerySet[Incident]) -> QuerySet[R]:
    newest = records.filter(incident=OuterRef("pk")).order_by(f"-{time}", "-created_at")
    return records.filter(pk__in=incidents.values(newest=Subquery(newest.values("pk")[:1])))
