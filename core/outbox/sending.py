"""Send deliveries without holding a lock.

If a worker dies, its delivery is sent again, so each message is sent at least once.
"""

from collections.abc import Callable
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db.models import Count, QuerySet
from django.utils import timezone

from core.journal.work import unit_of_work
from core.outbox.models import Delivery

Status = Delivery.Status
# Long enough for an attempt to finish, so that another worker takes over only after a crash.
CLAIM_TIMEOUT = timedelta(minutes=2)
# The wait doubles from five seconds up to an hour, so the last attempt is after about a day.
FIRST_WAIT, MAX_WAIT, MAX_TRIES = timedelta(seconds=5), timedelta(hours=1), 34


class NotDelivered(Exception):
    def __init__(self, why: str, outcome: str = Status.WAITING) -> None:
        super().__init__(why)
        self.outcome = outcome


def waiting(channel: str) -> QuerySet[Delivery]:
    return Delivery.objects.filter(channel=channel, status=Status.WAITING)


def tally(sender_id: UUID) -> dict[str, int]:
    rows = Delivery.objects.filter(sender_id=sender_id).values_list("status")
    return dict.fromkeys(Status.values, 0) | dict(rows.annotate(Count("id")))


def attempt(delivery: Delivery, send: Callable[[Delivery], None]) -> bool:
    """Try to send a delivery, and record the result on it.

    Return False if the delivery is not due, or if another worker has claimed it.
    """
    now = timezone.now()
    unclaimed = waiting(delivery.channel).filter(
        pk=delivery.pk, tries=delivery.tries, due_at__lte=now
    )
    if not _update(unclaimed, tries=delivery.tries + 1, tried_at=now, due_at=now + CLAIM_TIMEOUT):
        return False
    try:
        send(delivery)
    except NotDelivered as failure:
        is_last = failure.outcome == Status.WAITING and delivery.tries + 1 >= MAX_TRIES
        delivery.status, delivery.error = (
            Status.FAILED if is_last else failure.outcome,
            str(failure),
        )
    else:
        delivery.status, delivery.error = Status.DELIVERED, ""
    due_at = timezone.now() + min(FIRST_WAIT * 2**delivery.tries, MAX_WAIT)
    claimed = Delivery.objects.filter(pk=delivery.pk)
    return _update(claimed, status=delivery.status, error=delivery.error, due_at=due_at)


def try_again(deliveries: QuerySet[Delivery]) -> None:
    """Retry failed deliveries now, and those waiting after a failure. Call this in an action."""
    stuck = deliveries.filter(status__in=[Status.FAILED, Status.WAITING]).exclude(error="")
    stuck.update(status=Status.WAITING, tries=0, due_at=timezone.now())


def _update(deliveries: QuerySet[Delivery], **values: Any) -> bool:
    with unit_of_work():
        return bool(deliveries.update(**values))
