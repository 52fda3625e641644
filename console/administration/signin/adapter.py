from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest

from core.accounts.models import Account


class AccountAdapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "username_password_mismatch": "That username and password do not match.",
        "too_many_login_attempts": (
            f"Too many failed attempts. Wait {settings.LOCKOUT_MINUTES} minutes, then try again."
        ),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # Count attempts per account. By default allauth counts by host name and by the username as
        # typed, and an attacker can vary both.
        username: str = credentials.get("username", "")
        account = Account.objects.filter(username__iexact=username).first()
        return str(account.id) if account else username.casefold()
