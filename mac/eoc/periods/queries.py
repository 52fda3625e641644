from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from mac.eoc.periods.models import EocObjective, EocPeriod
from mac.eoc.staffing.models import Eoc


def current_period(eoc: Eoc) -> EocPeriod | None:
    return EocPeriod.of(eoc).filter(status=EocPeriod.Status.CURRENT).first()


def objectives_during(eoc: Eoc, starts_at: datetime, ends_at: datetime) -> QuerySet[EocObjective]:
    """Return those that were set by then, and not already met or dropped when it began."""
    was_set = Q(period__starts_at__lt=ends_at) | Q(period=None, created_at__lte=ends_at)
    was_open = Q(ended_at=None) | Q(ended_at__gte=starts_at)
    return eoc.objectives.filter(was_set, was_open).select_related("period").order_by("created_at")


def objectives_of(period: EocPeriod) -> QuerySet[EocObjective]:
    return objectives_during(period.eoc, period.starts_at, period.ends_at)


def current_objectives(eoc: Eoc, *, since: datetime) -> QuerySet[EocObjective]:
    """Return the open objectives, and those that ended after `since`."""
    return objectives_during(eoc, since, timezone.now())
