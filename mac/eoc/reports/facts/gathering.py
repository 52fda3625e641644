"""Reads a report's content from the record. Who asks makes no difference to what it holds."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import orjson
from django.db.models import Q, QuerySet
from django.utils import timezone

from core.api.encoding import encode
from incidents.base.incident.models import Incident
from mac.eoc.log.queries import significant_events_of
from mac.eoc.periods.queries import current_objectives, current_period
from mac.eoc.reports.facts import incidents
from mac.eoc.reports.facts.boards import from_boards
from mac.eoc.reports.facts.items import CLOSED_MATTERS_FOR, SAME_EVENT_WITHIN, Brief, Facts, Item
from mac.eoc.reports.facts.roll_up import roll_up
from mac.eoc.reports.facts.withholding import content_of
from mac.eoc.reports.models import Content, EocReport
from mac.eoc.seats.models import SeatSignIn
from mac.eoc.staffing.coverage import incidents_open_since
from mac.eoc.staffing.models import Eoc
from mac.information.received_alerts.queries import active_alerts, alerts_in

# An event's first report has the losses of incidents that closed this recently.
FIRST_REPORT_COVERS = timedelta(days=1)


def gather(eoc: Eoc, *, is_exercise: bool) -> Content:
    """Return the report's heading and facts. Totals and changes are worked out when it is read."""
    now, period = timezone.now(), current_period(eoc)
    issued = eoc.reports.filter(status=EocReport.Status.ISSUED, is_exercise=is_exercise)
    previous = issued.filter(as_of__gte=now - SAME_EVENT_WITHIN).order_by("number").last()
    recent = _shared_incidents(eoc, now - CLOSED_MATTERS_FOR, is_exercise)
    since = previous.as_of if previous else now - SAME_EVENT_WITHIN
    brief = Brief(eoc, is_exercise, since, _listed(recent, previous, now), recent)
    facts: Facts = {
        "incidents": incidents.incidents(brief),
        "requests": list(incidents.requests(brief)),
        "releases": list(incidents.releases(brief)),
        "zones": list(incidents.zones(brief)),
        "closures": list(incidents.closures(brief)),
        "events": list(_events(brief)),
        "alerts": list(_alerts(brief)),
        "objectives": list(_objectives(brief)),
        **from_boards(brief),
    }
    content: Content = orjson.loads(
        encode(
            {
                "eoc": eoc.id,
                "name": eoc.name,
                "zone": eoc.time_zone,
                "is_exercise": is_exercise,
                "as_of": now,
                "previous": previous and previous.id,
                "activation": eoc.get_activation_display(),
                "activation_since": eoc.activation_since,
                "period": period and [period.number, period.starts_at, period.ends_at],
                "seats_filled": SeatSignIn.current_in(eoc).count(),
                "facts": facts,
            }
        )
    )
    roll_up(brief, content["facts"])
    return content


def _shared_incidents(eoc: Eoc, open_since: datetime, is_exercise: bool) -> QuerySet[Incident]:
    found = incidents_open_since(eoc, open_since).filter(is_restricted=False)
    exercises = Q(nature=Incident.Nature.EXERCISE)
    ids = found.filter(exercises if is_exercise else ~exercises).values_list("id", flat=True)
    return Incident.objects.filter(id__in=list(ids))


def _listed(
    recent: QuerySet[Incident], previous: EocReport | None, now: datetime
) -> QuerySet[Incident]:
    """A closed incident stays for the rest of the event, so that the losses never go down."""
    earlier = content_of(previous)["facts"]["incidents"] if previous else []
    closed_since = previous.as_of if previous else now - FIRST_REPORT_COVERS
    is_listed = Q(closed_at=None) | Q(closed_at__gte=closed_since)
    return recent.filter(is_listed | Q(id__in=[e["id"] for e in earlier]), merged_into=None)


def _events(brief: Brief) -> Iterator[Item]:
    own = Q(eoc_log_entry__is_exercise=brief.is_exercise) | Q(log_entry__incident__in=brief.recent)
    for event in significant_events_of(brief.eoc).filter(own, created_at__gte=brief.since):
        yield {
            # Two EOCs can promote one entry.
            "id": event.entry.id,
            "event": event.id,
            "incident": event.log_entry and event.log_entry.incident_id,
            "name": event.log_entry.incident.name if event.log_entry else brief.eoc.name,
            "text": event.text,
            "at": event.occurred_at,
        }


def _alerts(brief: Brief) -> Iterator[Item]:
    alerts = active_alerts().filter(status="Exercise" if brief.is_exercise else "Actual")
    for alert in alerts_in(alerts, list(brief.eoc.jurisdictions.all())).order_by("-sent_at"):
        yield {
            "id": alert.id,
            "name": alert.event or str(alert),
            "severity": alert.severity,
            "area": alert.area_description,
            "sender": alert.sender_name or alert.sender,
            "until": alert.expires_at,
        }


def _objectives(brief: Brief) -> Iterator[Item]:
    objectives = current_objectives(brief.eoc, since=brief.since).exclude(status="dropped")
    for objective in objectives.filter(is_exercise=brief.is_exercise):
        yield {"id": objective.id, "text": objective.text, "status": objective.get_status_display()}
