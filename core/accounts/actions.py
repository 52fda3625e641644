from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils import timezone

from core.access.actor import Actor
from core.accounts.access import MANAGE_CREDENTIALS
from core.accounts.models import Account, Token
from core.accounts.revocation import revoke_all_credentials, wind_up_account
from core.accounts.secrets import digest_of, new_secret
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action, current_work
from core.problems import Conflict, Invalid
from core.records import Record
from core.times import choose_expiry


@action
def create_account(*, actor: Actor, username: str, password: str = "", **details: Any) -> Account:
    """Create an account. Without a password it can only use tokens."""
    actor.authorize_administrator()
    account = Account(username=Account.normalize_username(username), **details)
    if Account.objects.filter(username__iexact=account.username).exists():
        raise Conflict(
            f"The username {username} is taken.",
            code="already_exists",
            field="username",
            next_step="Choose another username.",
        )
    _require_no_other_account(account.person, account)
    if account.person and not account.name:
        account.name = str(account.person)
    if password:
        _set_password(account, password)
    else:
        account.set_unusable_password()
    return writing.save(actor, account, "created", f"Account {account} created")


@action
def update_account(*, actor: Actor, account: Account, **changes: Any) -> Account:
    """Edit an account.

    Deactivating it signs it out everywhere, ends its positions, and revokes its tokens, links and
    webhooks.
    """
    actor.authorize_administrator()
    lock(account)
    _require_no_other_account(changes.get("person"), account)
    for field in ("is_admin", "is_active"):
        if changes.get(field) is False and _is_last_administrator(account):
            raise Conflict(
                f"{account} is the only administrator.",
                code="last_administrator",
                field=field,
                next_step="Make someone else an administrator first.",
            )
    current_work().access_changed = True
    was_active = account.is_active
    writing.amend(actor, account, changes)
    if was_active and not account.is_active:
        wind_up_account(actor, account)
    return account


@action
def set_password(
    *,
    actor: Actor,
    account: Account,
    password: str,
    current_password: str = "",
    revoke_credentials: bool = False,
) -> Account:
    """Set a password, which signs the account out of every browser and ends its calendar links."""
    actor.authorize(MANAGE_CREDENTIALS, account)
    if actor.account == account and not account.check_password(current_password):
        raise Invalid("That is not your current password.", field="current_password")
    _set_password(account, password)
    current_work().access_changed = True
    writing.save(actor, account, "password_set", f"Password set for {account}")
    if revoke_credentials:
        revoke_all_credentials(actor, account, "the password was changed")
    return account


@action
def issue_token(
    *,
    actor: Actor,
    account: Account | None = None,
    expires_at: datetime | None = None,
    incident: Record | None = None,
    **details: Any,
) -> Token:
    """Issue a token, by default for your own account. The secret appears only in this response."""
    account = account or actor.account
    if account is None:
        raise Invalid("Specify the account.", field="account")
    actor.authorize(MANAGE_CREDENTIALS, account)
    expires_at = choose_expiry(expires_at, usual=timedelta(days=settings.TOKEN_DAYS))
    token = Token(
        account=account,
        expires_at=expires_at,
        incident=incident.id if incident else None,
        **details,
    )
    token.secret = new_secret("macs_")
    token.digest = digest_of(token.secret)
    return writing.save(actor, token, "issued", f"Token issued for {account}")


@action
def revoke_token(*, actor: Actor, token: Token) -> Token:
    """Revoke a token. WebSockets that were opened with it are closed."""
    actor.authorize(MANAGE_CREDENTIALS, token)
    if token.revoked_at:
        return token
    token.revoked_at = timezone.now()
    current_work().access_changed = True
    return writing.save(actor, token, "revoked", f"Token revoked for {token.account}")


def _set_password(account: Account, password: str) -> None:
    try:
        validate_password(password, account)
    except ValidationError as error:
        raise Invalid(" ".join(error.messages), code="weak_password", field="password") from error
    account.set_password(password)


def _require_no_other_account(person: Record | None, account: Account) -> None:
    if person and Account.objects.filter(person=person.pk).exclude(pk=account.pk).exists():
        raise Conflict(f"{person} already has an account.", code="already_exists", field="person")


def _is_last_administrator(account: Account) -> bool:
    return list(Account.objects.filter(is_admin=True, is_active=True)[:2]) == [account]
