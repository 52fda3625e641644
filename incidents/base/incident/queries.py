"""Reading an incident's latest records."""

from typing import TypeVar

from django.db.models import OuterRef, QuerySet, Subquery

from core.prepared import first
from incidents.base.incident.models import Incident, IncidentRecord, Perimeter

R = TypeVar("R", bound=IncidentRecord)


def latest_perimeter(incident: Incident) -> Perimeter | None:
    return first(
        lambda i: Perimeter.objects.filter(incident=i).order_by("-observed_at", "-created_at")[:1],
        incident,
    )


def latest_perimeters(incidents: QuerySet[Incident]) -> QuerySet[Perimeter]:
    return newest_of_each(Perimeter.objects.all(), incidents, by="observed_at")


def newest_of_each(records: QuerySet[R], incidents: QuerySet[Incident], *, by: str) -> QuerySet[R]:
    newest = records.filter(incident=OuterRef("pk")).order_by(f"-{by}", "-created_at")
    return records.filter(pk__in=incidents.values(newest=Subquery(newest.values("pk")[:1])))
