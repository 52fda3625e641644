import logging
import time
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from core.access.actor import MACS, Actor
from core.deadlines.models import Deadline
from core.deadlines.timers import TIMERS
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Counter
from core.journal.work import action, unit_of_work
from core.records import Ref

logger = logging.getLogger(__name__)

MAX_RETRY_SECONDS = 300


def sweep() -> None:
    """Run every due deadline, oldest first, including any that become due as a result."""
    pending = Deadline.objects.filter(status=Deadline.Status.PENDING).order_by("attempt_at")
    while deadline := pending.filter(attempt_at__lte=timezone.now()).first():
        try:
            _run_deadline(deadline)
        except Exception:
            logger.exception("The deadline %s (%s) failed", deadline.id, deadline.kind)
            _postpone(deadline)
    _record_heartbeat()


def has_stalled(swept_at: int) -> bool:
    return time.time() > swept_at + settings.STALLED_SECONDS


def _record_heartbeat() -> None:
    now, [swept_at] = int(time.time()), Counter.read(Counter.SWEPT_AT)
    if abs(now - swept_at) >= settings.STALLED_SECONDS / 6:
        with unit_of_work():
            Counter.objects.update_or_create(name=Counter.SWEPT_AT, defaults={"value": now})


@action
def _run_deadline(deadline: Deadline) -> None:
    # The scope's lock prevents double runs. A second worker finds the deadline no longer pending.
    lock(deadline)
    if deadline.status != Deadline.Status.PENDING or deadline.attempt_at > timezone.now():
        return
    deadline.status = Deadline.Status.PASSED
    writing.save(MACS, deadline, "passed", f"Deadline passed: {deadline}")
    on_time = Actor(None, occurred_at=deadline.due_at)
    TIMERS[deadline.kind].act(on_time, Ref.parse(deadline.about).fetch())


def _postpone(deadline: Deadline) -> None:
    wait = timedelta(seconds=min(5 * 2**deadline.failures, MAX_RETRY_SECONDS))
    Deadline.objects.filter(pk=deadline.pk, due_at=deadline.due_at).update(
        failures=deadline.failures + 1, attempt_at=timezone.now() + wait
    )
