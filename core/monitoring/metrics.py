"""The Prometheus metrics at /metrics. Requests and sockets are counted per process."""

import time
from collections.abc import Iterator

from django.db.models import Min
from django.utils import timezone
from prometheus_client import CollectorRegistry, Histogram, ProcessCollector
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from core.deadlines.models import Deadline
from core.journal.models import Counter
from core.outbox.models import Delivery
from core.stream.hub import hub


class StatusCollector(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        now = timezone.now()
        head, skipped, swept_at = Counter.read(Counter.JOURNAL, Counter.SKIPPED, Counter.SWEPT_AT)
        overdue = Deadline.objects.filter(status=Deadline.Status.PENDING, due_at__lte=now)
        lag = now - overdue.aggregate(oldest=Min("due_at", default=now))["oldest"]
        waiting = Delivery.objects.filter(status=Delivery.Status.WAITING)
        for name, meaning, value in [
            ("deadline_lag_seconds", "How late the oldest due deadline is", lag.total_seconds()),
            ("sweep_age_seconds", "Time since the last deadline sweep", time.time() - swept_at),
            ("outbox_backlog", "Mail and webhook deliveries that are waiting", waiting.count()),
            ("sockets", "Open sockets in this process", hub.sockets),
            ("journal_events", "Events in the journal", head - skipped),
        ]:
            yield GaugeMetricFamily(f"macs_{name}", meaning, value)


registry = CollectorRegistry()
registry.register(StatusCollector())
ProcessCollector(registry=registry)
request_seconds = Histogram(
    "macs_request_seconds",
    "Time spent on requests by this process, not counting the wait for a thread",
    ["kind", "status"],
    registry=registry,
)
