from collections.abc import Iterable

from core.geometry import GeoJSON, simplified
from mac.alerts.terms import SEVERITIES
from mac.received_alerts.models import ReceivedAlert

# The most on one page beside a map. The alerts' own page has them all.
MOST = 30
Shown = list[tuple[ReceivedAlert, GeoJSON | None]]


def worst_first(alerts: Iterable[ReceivedAlert]) -> Shown:
    """Each with its area, light enough for a map."""

    def rank(alert: ReceivedAlert) -> tuple[int, float]:
        severity = SEVERITIES.index(alert.severity if alert.severity in SEVERITIES else "Unknown")
        return severity, -alert.sent_at.timestamp()

    worst = sorted(alerts, key=rank)[:MOST]
    return [(each, each.geometry and simplified(each.geometry, 0.002)) for each in worst]
