from collections.abc import Iterable

from django.urls import reverse

from console.frame.listing import Shortlist
from core.geometry import GeoJSON, simplified
from mac.information.alerts.terms import SEVERITIES
from mac.information.received_alerts.models import ReceivedAlert

# The maximum number of alerts shown beside a map. The alerts page lists them all.
MAX_ALERTS_SHOWN = 30
AlertsWithAreas = list[tuple[ReceivedAlert, GeoJSON | None]]


def most_severe_first(alerts: Iterable[ReceivedAlert]) -> AlertsWithAreas:
    """Return the most severe alerts, each with its area simplified for a map."""

    def rank(alert: ReceivedAlert) -> tuple[int, float]:
        severity = SEVERITIES.index(alert.severity if alert.severity in SEVERITIES else "Unknown")
        return severity, -alert.sent_at.timestamp()

    ranked = sorted(alerts, key=rank)
    worst = ranked[:MAX_ALERTS_SHOWN]
    rows = [(each, each.geometry and simplified(each.geometry, 0.002)) for each in worst]
    return Shortlist(rows, "alerts", len(ranked) - len(worst), reverse("alerts"))
