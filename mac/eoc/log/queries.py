from django.db.models import Q, QuerySet

from mac.eoc.log.models import SignificantEvent
from mac.eoc.staffing.models import Eoc


def significant_events_of(eoc: Eoc) -> QuerySet[SignificantEvent]:
    """Return those that the whole room may read, newest first."""
    is_shared = Q(log_entry__incident__is_restricted=False, log_entry__incident__struck_at=None)
    events = eoc.significant_events.filter(Q(log_entry=None) | is_shared)
    return events.select_related("eoc_log_entry", "log_entry__incident").order_by("-occurred_at")
