"""Two-factor sign-in with an authenticator app.

allauth stores the secrets. The account records only whether it has a second factor.
"""

from allauth.mfa.models import Authenticator

from core.access.actor import Actor
from core.access.policy import Viewer
from core.accounts.models import Account
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action, current_work

# A scope gives this badge to the people whom it requires to use a second factor.
REQUIRED = "must_use_a_second_factor"


def is_setup_required(viewer: Viewer) -> bool:
    return REQUIRED in viewer.holders and not viewer.account.has_second_factor


@action
def sync_second_factor(*, actor: Actor, account: Account, reason: str = "") -> Account:
    """Update `has_second_factor` to match the account's authenticators."""
    lock(account)
    has_authenticator = Authenticator.objects.filter(
        user=account, type=Authenticator.Type.TOTP
    ).exists()
    if has_authenticator == account.has_second_factor:
        return account
    current_work().access_changed = True
    account.has_second_factor, verb = has_authenticator, "added" if has_authenticator else "removed"
    summary = writing.with_reason(f"Two-factor authentication {verb} for {account}", reason)
    return writing.save(actor, account, f"second_factor_{verb}", summary)


@action
def reset(*, actor: Actor, account: Account, reason: str) -> Account:
    """Remove a second factor that the user has lost. This signs the user out everywhere."""
    actor.authorize_administrator()
    Authenticator.objects.filter(user=account).delete()
    return sync_second_factor(actor=actor, account=account, reason=reason)
