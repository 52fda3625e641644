"""Reading an incident's latest records."""

from datetime import datetime
from typing import TypeVar

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone

from core.observations import without_postdated
from core.prepared import first
from incidents.base.incident.models import Incident, IncidentRecord, Perimeter

R = TypeVar("R", bound=IncidentRecord)


def latest_perimeter(incident: Incident) -> Perimeter | None:
    return first(_latest_perimeter, incident, timezone.now())


def _latest_perimeter(incident: Incident, now: datetime) -> QuerySet[Perimeter]:
    perimeters = without_postdated(Perimeter.objects.filter(incident=incident), now)
    return perimeters.order_by("-observed_at", "-created_at")[:1]


def latest_perimeters(incidents: QuerySet[Incident]) -> QuerySet[Perimeter]:
    return newest_of_each(without_postdated(Perimeter.objects.all()), incidents, by="observed_at")


def newest_of_each(records: QuerySet[R], incidents: QuerySet[Incident], *, by: str) -> QuerySet[R]:
    newest = records.filter(incident=OuterRef("pk")).order_by(f"-{by}", "-created_at")
    return records.filter(pk__in=incidents.values(newest=Subquery(newest.values("pk")[:1])))
