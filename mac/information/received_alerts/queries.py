from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage, with_descendants
from core.geometry import as_shape
from incidents.base.incident.models import Incident
from incidents.base.incident.queries import latest_perimeter
from mac.information.received_alerts.models import ReceivedAlert


def active_alerts() -> QuerySet[ReceivedAlert]:
    return ReceivedAlert.objects.filter(
        standing=ReceivedAlert.Standing.CURRENT,
        status__in=["Actual", "Exercise"],
        message_type__in=["Alert", "Update"],
        expires_at__gt=timezone.now(),
    )


def alerts_in(
    alerts: QuerySet[ReceivedAlert], places: Iterable[Jurisdiction]
) -> QuerySet[ReceivedAlert]:
    """Filter to alerts for one of the places, a place inside one, or a place that contains one."""
    ids: set[UUID] = with_descendants(each.id for each in places)
    ids |= {above.id for each in places for above in lineage(each)}
    matched = ReceivedAlert.jurisdictions.through.objects.filter(jurisdiction__in=ids)
    return alerts.filter(id__in=matched.values("receivedalert"))


def alerts_over(incident: Incident) -> list[ReceivedAlert]:
    """Return the active alerts that cover an incident.

    They are matched by shape when both have one, and otherwise by jurisdiction.
    """
    import shapely

    perimeter = latest_perimeter(incident)
    extent = [as_shape(perimeter.geometry)] if perimeter else []
    if incident.latitude is not None and incident.longitude is not None:
        extent.append(shapely.Point(incident.longitude, incident.latitude))
    by_code = set(
        alerts_in(active_alerts(), list(incident.jurisdictions.all())).values_list("id", flat=True)
    )
    return [
        each
        for each in active_alerts().order_by("-sent_at")
        if (
            any(as_shape(each.geometry).intersects(extent))
            if each.geometry and extent
            else each.id in by_code
        )
    ]
