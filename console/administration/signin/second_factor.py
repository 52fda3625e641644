"""Adapts allauth's authenticator app pages to MACS accounts and to each agency's policy."""

from typing import Any, cast

from allauth.mfa import signals
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.middleware import get_user
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect

from console.administration.signin.emergencies import is_life_safety_write
from core.access.actor import Actor
from core.access.policy import Viewer
from core.accounts import second_factor
from core.accounts.models import Account
from core.api.errors import problem_response
from core.encryption import cipher_for
from core.problems import NotSignedIn
from core.web.middleware import View

PURPOSE = "second factor"
# The paths that stay available until a required second factor is set up: the setup pages, the
# emergency page, signing out, and pages that need no sign-in.
EXEMPT_PATHS = ("/sign-in/", "/accounts/log", "/public/", "/arrive/", "/answer/", "/pulse/")


class SecondFactorAdapter(DefaultMFAAdapter):
    error_messages = {
        **DefaultMFAAdapter.error_messages,
        "cannot_delete_authenticator": "Your agency requires two-factor authentication.",
        "incorrect_code": (
            "That code is incorrect or has already been used. Wait for the next code."
        ),
    }

    def encrypt(self, text: str) -> str:
        return cipher_for(PURPOSE).encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        return cipher_for(PURPOSE).decrypt(encrypted_text).decode()

    def get_totp_label(self, user: Any) -> str:
        return str(user)

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return second_factor.REQUIRED not in Viewer.of(authenticator.user).holders


@receiver([signals.authenticator_added, signals.authenticator_removed])
def note_change(request: HttpRequest, **kwargs: Any) -> None:
    account = cast(Account, get_user(request))
    second_factor.sync_second_factor(actor=Actor(account), account=account)
    update_session_auth_hash(request, account)


def insist_on_second_factor(get_response: View) -> View:
    """Middleware that blocks a user until they set up the second factor their agency requires.

    It never blocks a call for help.
    """

    def check(request: HttpRequest) -> HttpResponseBase:
        is_by_token = request.path.startswith("/api/") and request.headers.get("Authorization")
        if is_by_token or request.path.startswith(EXEMPT_PATHS):
            return get_response(request)
        account = get_user(request)
        if not (
            isinstance(account, Account) and second_factor.is_setup_required(Viewer.of(account))
        ):
            return get_response(request)
        if is_life_safety_write(request):
            return get_response(request)
        if request.path.startswith("/api/") or "MACS-Account" in request.headers:
            # Respond as if the user were signed out, so that the console keeps what was typed and
            # sends it later.
            detail = "Your agency requires two-factor authentication. Sign in again to set it up."
            return problem_response(NotSignedIn(detail, code="second_factor_required"))
        return redirect("mfa_activate_totp")

    return check
