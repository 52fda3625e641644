"""Posts events according to the Standard Webhooks specification."""

import hmac
from base64 import b64encode
from datetime import timedelta
from functools import partial
from http import HTTPStatus

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import timezone

from core.access.actor import MACS
from core.access.policy import Viewer
from core.api.encoding import encode
from core.journal import writing
from core.journal.gaps import latest_restore
from core.journal.locks import lock
from core.journal.models import Event
from core.journal.queries import read_cursor, represent_event, visible_events
from core.journal.work import action, unit_of_work
from core.outbound import Unreachable, post
from core.outbox.models import Delivery
from core.outbox.sending import NotDelivered, attempt, waiting
from incidents.base.incident.models import Incident
from mac.information.releases.models import Release
from mac.information.releases.public import public_data
from mac.information.releases.published import ENDINGS, PUBLISHED, as_published
from mac.information.releases.withdrawing import ensure_still_deliverable
from mac.information.webhooks.models import Webhook

CHANNEL = "webhook"
Status = Delivery.Status
# The maximum deliveries per webhook in one run, so that a long backlog does not delay the others.
BATCH_SIZE = 200
DELIVERY_RETENTION = timedelta(days=30)


def call_due_webhooks() -> None:
    active = Webhook.objects.current().filter(is_paused=False, account__is_active=True)
    for webhook in active.select_related("account"):
        _queue_events(webhook)
        unsent = Delivery.objects.filter(sender_id=webhook.id, status__in=["waiting", "failed"])
        # A failed delivery holds back the later ones, which keeps them in order.
        for delivery in unsent.order_by("position")[:BATCH_SIZE]:
            if not attempt(delivery, partial(_send, webhook)):
                break
            if delivery.status != Status.WITHDRAWN:
                _record_outcome(webhook, delivery)
            if delivery.status in {Status.WAITING, Status.FAILED}:
                break


def _events_for(webhook: Webhook) -> QuerySet[Event]:
    events = visible_events(Viewer.of(webhook.account), webhook.scopes)
    if not webhook.takes_exercises:
        events = events.exclude(scope_id__in=_exercises().values("id"))
    # A webhook that may have received a release also gets its correction or retraction, even if the
    # account can no longer see the release.
    announced = _publications_tried(webhook).values("subject_id")
    events |= Event.objects.filter(type__in=ENDINGS, subject_id__in=announced)
    wanted = Q(type__in=webhook.event_types) | Q(subject_kind__in=webhook.event_types)
    return events if "*" in webhook.event_types else events.filter(wanted)


def _publications_tried(webhook: Webhook) -> QuerySet[Event]:
    tried = Delivery.objects.filter(sender_id=webhook.id, tried_at__isnull=False)
    return Event.objects.filter(type=PUBLISHED, seq__in=tried.values("position"))


def _exercises() -> QuerySet[Incident]:
    return Incident.objects.filter(nature=Incident.Nature.EXERCISE)


def _queue_events(webhook: Webhook) -> None:
    """The journal is the queue, so only one batch is copied from it at a time."""
    head = read_cursor()
    if (
        head == webhook.cursor
        or waiting(CHANNEL).filter(sender_id=webhook.id)[BATCH_SIZE:].exists()
    ):
        return
    since = _events_for(webhook).filter(seq__gt=webhook.cursor, seq__lte=head).order_by("seq")
    found = list(since.values_list("seq", flat=True)[:BATCH_SIZE])
    with unit_of_work():
        ours = Webhook.objects.filter(pk=webhook.pk, cursor=webhook.cursor)
        if ours.update(cursor=found[-1] if len(found) == BATCH_SIZE else head):
            due = {"channel": CHANNEL, "sender_id": webhook.id, "address": webhook.url}
            deliveries = [Delivery(position=seq, **due) for seq in found]
            Delivery.objects.bulk_create(deliveries, ignore_conflicts=True)
            done = Delivery.objects.filter(sender_id=webhook.id, status=Status.DELIVERED)
            old = done.filter(tried_at__lt=timezone.now() - DELIVERY_RETENTION)
            old.exclude(position__in=_publications_tried(webhook).values("seq")).delete()


def _send(webhook: Webhook, delivery: Delivery) -> None:
    event = _events_for(webhook).filter(seq=delivery.position).first()
    if event is None:
        raise NotDelivered("The webhook's account can no longer see this event.", Status.WITHDRAWN)
    shown = represent_event(event)
    if event.type in {PUBLISHED, *ENDINGS}:
        release = Release.objects.get(pk=event.subject_id)
        if event.type == PUBLISHED:
            ensure_still_deliverable(release, "event")
        elif not as_published([release]):
            raise NotDelivered("The release was changed outside MACS.", Status.WITHDRAWN)
        shown["data"] = public_data(release, settings.PUBLIC_URL)
    # Omit the summary and the actor. For a release they are for staff only, and this may go to the
    # media.
    body = encode(
        {
            **{name: shown[name] for name in ("type", "seq", "scope", "subject", "data")},
            "timestamp": event.occurred_at,
            "is_exercise": _exercises().filter(id=event.scope_id).exists(),
            **({"restore": restore} if (restore := latest_restore()) else {}),
        }
    )
    identifier, now = f"msg_{delivery.id.hex}", str(int(timezone.now().timestamp()))
    signature = hmac.digest(webhook.key, f"{identifier}.{now}.".encode() + body, "sha256")
    headers = {
        "Content-Type": "application/json",
        "webhook-id": identifier,
        "webhook-timestamp": now,
        "webhook-signature": f"v1,{b64encode(signature).decode()}",
    }
    try:
        status = post(webhook.url, body, headers)
    except Unreachable as error:
        raise NotDelivered(str(error)) from error
    if not 200 <= status < 300:
        outcome = Status.FAILED if status == HTTPStatus.GONE else Status.WAITING
        raise NotDelivered(f"The server responded with status {status}.", outcome)


def _record_outcome(webhook: Webhook, delivery: Delivery) -> None:
    if (delivery.error, delivery.status == Status.FAILED) != (webhook.error, webhook.is_paused):
        _journal(webhook, error=delivery.error, is_paused=delivery.status == Status.FAILED)


@action
def _journal(webhook: Webhook, **changes: object) -> None:
    lock(webhook)
    writing.amend(MACS, webhook, changes)
