"""Revoking everything through which an account acts or reads without its password."""

from bisect import insort
from collections.abc import Callable

from django.utils import timezone

from core.access.actor import Actor
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import current_work
from core.ordering import run_order

AccountHandler = Callable[[Actor, Account], None]

_revocation_handlers: list[AccountHandler] = []
_deactivation_handlers: list[AccountHandler] = []


def on_revocation(handler: AccountHandler) -> AccountHandler:
    """Register a function that ends a higher layer's credentials, such as webhooks."""
    insort(_revocation_handlers, handler, key=run_order)
    return handler


def on_deactivation(handler: AccountHandler) -> AccountHandler:
    """Register a function that ends what a deactivated account held."""
    insort(_deactivation_handlers, handler, key=run_order)
    return handler


def revoke_all_credentials(actor: Actor, account: Account, reason: str) -> None:
    """Revoke tokens, links and webhooks. The calling action must check permissions first."""
    lock(account)
    now = timezone.now()
    for token in account.tokens.filter(revoked_at=None, expires_at__gt=now).order_by("created_at"):
        token.revoked_at = now
        writing.save(actor, token, "revoked", f"Token revoked for {account}: {reason}")
    for handler in _revocation_handlers:
        handler(actor, account)
    account.credentials_revoked_at = now
    current_work().access_changed = True
    summary = f"Tokens, links and webhooks of {account} revoked: {reason}"
    writing.save(actor, account, "credentials_revoked", summary)


def wind_up_account(actor: Actor, account: Account) -> None:
    """End what a deactivated account held, so that reactivating it restores none of that."""
    revoke_all_credentials(actor, account, "the account was deactivated")
    for handler in _deactivation_handlers:
        handler(actor, account)
