"""Times at which something was observed. Unlike a planned time, one cannot be in the future."""

from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.db import models
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from core.problems import Invalid
from core.records import Record

R = TypeVar("R", bound=Record)

# A time up to this far in the future is treated as now, because device clocks can run fast.
CLOCK_SKEW = timedelta(minutes=5)
# A record that was dated further ahead than this has the wrong date, even once that date arrives.
MAX_POSTDATING = timedelta(days=1)


class ObservedTimeField(models.DateTimeField):
    """A column for an observed time. Every input that is built from it refuses the future."""

    def deconstruct(self) -> Any:
        # The column is an ordinary one, so marking a time as observed needs no migration.
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.DateTimeField", args, kwargs


def is_future(moment: datetime) -> bool:
    return moment > timezone.now() + CLOCK_SKEW


def observed(moment: datetime, field: str) -> datetime:
    """Refuse a future time. Return now for one that is only as far ahead as a fast clock."""
    if is_future(moment):
        raise Invalid("That time is in the future.", code="in_the_future", field=field)
    return min(moment, timezone.now())


def without_postdated(records: QuerySet[R], now: datetime | None = None) -> QuerySet[R]:
    """Leave out the records that release 0.1.0 accepted with a future date.

    Such a record would otherwise be the latest, however many were entered after it.
    """
    until, saved_at = f"{records.model.effective_time_field}__lte", F("updated_at")
    has_come = Q((until, now or timezone.now()), (until, saved_at + MAX_POSTDATING))
    return records.filter(Q((until, saved_at + CLOCK_SKEW)) | has_come)


def is_postdated(record: Record) -> bool:
    """Return whether `without_postdated` leaves the record out."""
    moment: datetime = getattr(record, record.effective_time_field)
    ahead = moment - record.updated_at
    return ahead > CLOCK_SKEW and (ahead > MAX_POSTDATING or moment > timezone.now())
