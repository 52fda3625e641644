"""Codes from an authenticator app. allauth keeps the secrets; the account says that it has one."""

from allauth.mfa.models import Authenticator

from core.access.actor import Actor
from core.access.policy import Viewer
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action, current_work

# The badge of those whom some scope requires to sign in with one.
REQUIRED = "must_use_a_second_factor"


def is_owed_by(viewer: Viewer) -> bool:
    return REQUIRED in viewer.holders and not viewer.account.has_second_factor


@action
def note_change(*, actor: Actor, account: Account, reason: str = "") -> Account:
    """Bring the account into line with the authenticators that it has."""
    lock(account)
    has_one = Authenticator.objects.filter(user=account, type=Authenticator.Type.TOTP).exists()
    if has_one == account.has_second_factor:
        return account
    current_work().access_changed = True
    account.has_second_factor, verb = has_one, "added" if has_one else "removed"
    summary = writing.with_reason(f"Second factor of {account} {verb}", reason)
    return writing.save(actor, account, f"second_factor_{verb}", summary)


@action
def reset(*, actor: Actor, account: Account, reason: str) -> Account:
    """Remove the second factor of someone who has lost it, which signs them out everywhere."""
    actor.authorize_administrator()
    Authenticator.objects.filter(user=account).delete()
    return note_change(actor=actor, account=account, reason=reason)
