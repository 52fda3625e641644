from django.db.models import QuerySet

from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident

Status = OperationalPeriod.Status


def periods_of(incident: Incident) -> QuerySet[OperationalPeriod]:
    periods = OperationalPeriod.objects.filter(incident=incident).order_by("starts_at")
    return periods.exclude(status=Status.CANCELLED)


def unfinished_periods(incident: Incident) -> QuerySet[OperationalPeriod]:
    return periods_of(incident).exclude(status=Status.ENDED)
