from typing import Any
from urllib.parse import urlsplit

from agencies.directory.models import Agency
from agencies.sign_on.models import IdentityProvider, LinkedIdentity, providers_for
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.accounts.access import MANAGE_CREDENTIALS
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid

LOOPBACK = {"localhost", "127.0.0.1", "::1"}


@action
def add_provider(*, actor: Actor, agency: Agency, issuer: str, **details: Any) -> IdentityProvider:
    """Let an agency's members sign in through its identity provider.

    MACS will send requests to the provider's address.
    """
    actor.authorize_administrator()
    lock(agency)
    address = urlsplit(issuer)
    if address.scheme != "https" and (address.scheme != "http" or address.hostname not in LOOPBACK):
        raise Invalid("The address must begin with https://.", field="issuer")
    provider = IdentityProvider(agency=agency, issuer=issuer.rstrip("/"), **details)
    return writing.start(actor, provider, f"Sign-in through {provider} set up")


@action
def replace_secret(
    *, actor: Actor, identity_provider: IdentityProvider, client_secret: str
) -> IdentityProvider:
    """Give MACS the provider's new client secret."""
    actor.authorize(MANAGE, identity_provider)
    writing.ensure_current(identity_provider)
    identity_provider.client_secret = client_secret
    summary = f"Secret for {identity_provider} replaced"
    return writing.save(actor, identity_provider, "secret_replaced", summary)


@action
def end_provider(
    *, actor: Actor, identity_provider: IdentityProvider, reason: str = ""
) -> IdentityProvider:
    """Stop sign-in through a provider. Anyone who is already signed in stays signed in."""
    actor.authorize(MANAGE, identity_provider)
    summary = f"Sign-in through {identity_provider} ended"
    return writing.end(actor, identity_provider, summary, reason=reason)


@action
def link_identity(*, account: Account, provider: IdentityProvider, subject: str) -> LinkedIdentity:
    """Link an identity to an account. Call this only after the provider authenticates the owner."""
    actor = Actor(account)
    actor.authorize(MANAGE_CREDENTIALS, account)
    if provider not in providers_for(account):
        raise Forbidden(f"{provider} is only for members of {provider.agency}.")
    link = LinkedIdentity.objects.current().filter(provider=provider, subject=subject).first()
    if link and link.account_id != account.id:
        raise Conflict(
            "That identity is linked to another account.",
            code="already_exists",
            next_step="Unlink it from that account first.",
        )
    new = LinkedIdentity(account=account, provider=provider, subject=subject)
    return link or writing.start(actor, new, f"{account} linked to {provider}")


@action
def unlink_identity(
    *, actor: Actor, linked_identity: LinkedIdentity, reason: str = ""
) -> LinkedIdentity:
    """Stop an identity from signing in to this account."""
    actor.authorize(MANAGE_CREDENTIALS, linked_identity)
    return writing.end(actor, linked_identity, f"{linked_identity} unlinked", reason=reason)
