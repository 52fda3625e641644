from collections.abc import Sequence
from typing import Any
from uuid import UUID

from core.access.actor import Actor
from core.accounts.access import MANAGE_CREDENTIALS
from core.accounts.models import Account
from core.journal import writing
from core.journal.queries import read_cursor
from core.journal.work import action
from core.outbound import check_address
from core.outbox.models import Delivery
from core.outbox.sending import try_again
from core.problems import Invalid
from core.records import RECORD_TYPES
from mac.information.webhooks.models import Webhook


@action
def subscribe(
    *,
    actor: Actor,
    url: str,
    account: Account | None = None,
    scopes: Sequence[UUID] = (),
    **details: Any,
) -> Webhook:
    """Post future events to a URL. The `secret` appears only in this response."""
    account = account or actor.account
    assert account
    actor.authorize(MANAGE_CREDENTIALS, account)
    check_address(url, field="url")
    webhook = Webhook(
        account=account, url=url, scopes=list(map(str, scopes)), cursor=read_cursor(), **details
    )
    for each in webhook.event_types:
        if each != "*" and each.partition(".")[0] not in RECORD_TYPES:
            raise Invalid(f"No event type matches {each}.", field="event_types")
    return writing.start(actor, webhook, f"{webhook} added")


@action
def retry_webhook(*, actor: Actor, webhook: Webhook) -> Webhook:
    """Retry now, starting with the first undelivered event."""
    actor.authorize(MANAGE_CREDENTIALS, webhook)
    writing.ensure_current(webhook)
    try_again(Delivery.objects.filter(sender_id=webhook.id))
    return writing.amend(actor, webhook, {"is_paused": False})


@action
def unsubscribe(*, actor: Actor, webhook: Webhook) -> Webhook:
    """Stop posting to the webhook, including events that are still queued."""
    actor.authorize(MANAGE_CREDENTIALS, webhook)
    unsent = Delivery.objects.filter(sender_id=webhook.id, status=Delivery.Status.WAITING)
    unsent.update(status=Delivery.Status.WITHDRAWN)
    return writing.end(actor, webhook, f"{webhook} ended")
