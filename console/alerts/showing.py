from collections.abc import Iterable

from core.geometry import GeoJSON, simplified
from mac.alerts.terms import SEVERITIES
from mac.received_alerts.models import ReceivedAlert

# The maximum number of alerts shown beside a map. The alerts page lists them all.
MOST = 30
Shown = list[tuple[ReceivedAlert, GeoJSON | None]]


def worst_first(alerts: Iterable[ReceivedAlert]) -> Shown:
    """Return the most severe alerts, each with its area simplified for a map."""

    def rank(alert: ReceivedAlert) -> tuple[int, float]:
        severity = SEVERITIES.index(alert.severity if alert.severity in SEVERITIES else "Unknown")
        return severity, -alert.sent_at.timestamp()

    worst = sorted(alerts, key=rank)[:MOST]
    return [(each, each.geometry and simplified(each.geometry, 0.002)) for each in worst]
