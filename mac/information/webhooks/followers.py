from core.access.actor import Actor
from core.accounts.models import Account
from core.accounts.revocation import on_revocation
from mac.information.webhooks.actions import unsubscribe
from mac.information.webhooks.models import Webhook


@on_revocation
def end_webhooks(actor: Actor, account: Account) -> None:
    for webhook in Webhook.current_in(account).order_by("created_at"):
        unsubscribe(actor=actor.as_system(), webhook=webhook)
