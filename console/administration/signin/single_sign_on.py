"""Single sign-on. allauth handles the protocol only, and MACS decides who may sign in."""

import logging
from typing import Any
from uuid import UUID

from allauth.account.decorators import reauthentication_required
from allauth.account.utils import perform_login
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.openid_connect import views as protocol
from allauth.utils import get_request_param
from django.contrib.auth.middleware import get_user
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from agencies.sign_on.actions import link_identity
from agencies.sign_on.models import IdentityProvider, find_linked_account
from core.accounts.models import Account
from core.problems import Forbidden, Problem, Unavailable

logger = logging.getLogger(__name__)

USE_A_PASSWORD = "Try again, or sign in with your password."


class SignOnAdapter(DefaultSocialAccountAdapter):
    def list_apps(self, request: HttpRequest, provider: Any = None, client_id: Any = None) -> Any:
        return [
            SocialApp(
                provider="openid_connect",
                provider_id=str(each.id),
                name=each.name,
                client_id=each.client_id,
                secret=each.client_secret,
                settings={"server_url": each.issuer, "oauth_pkce_enabled": True},
            )
            for each in IdentityProvider.objects.current()
            if provider in {None, "openid_connect", str(each.id)}
        ]

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """Always raises, so that allauth never creates an account or looks one up by email."""
        provider = IdentityProvider.objects.get(id=sociallogin.account.provider)
        subject, signed_in = sociallogin.account.uid, get_user(request)
        if sociallogin.state.get("process") == "connect" and isinstance(signed_in, Account):
            link_identity(account=signed_in, provider=provider, subject=subject)
            raise ImmediateHttpResponse(redirect("account", signed_in.id))
        if (account := find_linked_account(provider, subject)) is None:
            raise Forbidden(
                f"No member of {provider.agency} has linked that identity to an account here.",
                next_step="Sign in with your password, and link it on your account's page.",
            )
        then = sociallogin.get_redirect_url(request)
        raise ImmediateHttpResponse(perform_login(request, account, redirect_url=then))

    def on_authentication_error(self, request: HttpRequest, provider: Any, **details: Any) -> None:  # type: ignore[override]
        cause = details.get("exception")
        logger.warning("Sign-in through %s failed: %s", provider.name, type(cause).__name__)
        raise Forbidden(f"{provider.name} did not sign you in.", next_step=USE_A_PASSWORD)


def _is_linking(request: HttpRequest) -> bool:
    return bool(get_request_param(request, "process") == "connect")


@require_POST
@never_cache
# Linking requires signing in again. A linked identity outlasts the session, so a browser that was
# left signed in must not be enough.
@reauthentication_required(enabled=_is_linking)  # type: ignore[untyped-decorator]
def begin(request: HttpRequest, provider_id: UUID) -> HttpResponse:
    response = _step(protocol.login, request, provider_id)
    if "Location" not in response:
        return response
    # The content security policy lets a form submit only to this site, even through a redirect.
    return render(request, "signin/leaving.html", {"address": response["Location"]})


@require_GET
@never_cache
def finish_sign_on(request: HttpRequest, provider_id: UUID) -> HttpResponse:
    return _step(protocol.callback, request, provider_id)


def _step(view: Any, request: HttpRequest, provider_id: UUID) -> HttpResponse:
    provider = get_object_or_404(IdentityProvider.objects.current(), id=provider_id)
    try:
        response: HttpResponse = view(request, str(provider_id))
    except (OSError, KeyError, ValueError) as error:
        logger.warning("%s returned an invalid response: %s", provider, type(error).__name__)
        problem: Problem = Unavailable(f"{provider} cannot be reached.", next_step=USE_A_PASSWORD)
    except Problem as refusal:
        problem = refusal
    else:
        return response
    return render(request, "signin/refused.html", {"problem": problem}, status=problem.status)
