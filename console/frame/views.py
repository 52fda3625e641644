"""The base class for views that require signing in, and the views that support every page."""

import sys
from functools import cached_property
from typing import Any, cast

from django.contrib.auth.middleware import get_user
from django.contrib.auth.views import redirect_to_login
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.views import View
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from console.frame.assets import offline_assets
from console.frame.rights import Rights
from core.access.policy import Viewer
from core.accounts import second_factor
from core.accounts.models import Account
from core.api.errors import RETRY_SECONDS, problem_response
from core.problems import NotFound, NotSignedIn, Unavailable
from core.web import views


class SignedInView(View):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            if "MACS-Account" in request.headers:
                return problem_response(NotSignedIn("You are signed out."))
            return redirect_to_login(request.get_full_path())
        try:
            response = super().dispatch(request, *args, **kwargs)
        except NotFound as problem:
            raise Http404 from problem
        # The next person at a shared computer must not be able to see these pages with the Back
        # button.
        add_never_cache_headers(response)
        return response

    @property
    def account(self) -> Account:
        # `request.user` is a lazy proxy that an action cannot save, so return the real account.
        return cast(Account, get_user(self.request))

    @cached_property
    def viewer(self) -> Viewer:
        return Viewer.of(self.account)

    @cached_property
    def rights(self) -> Rights:
        return Rights(self.viewer)


@require_safe
@never_cache
def pulse(request: HttpRequest) -> HttpResponse:
    """Return the signed-in account and the server's time.

    A rejected WebSocket cannot report why it was rejected, so the page checks here.
    """
    account = get_user(request)
    is_waiting = isinstance(account, Account) and second_factor.is_setup_required(
        Viewer.of(account)
    )
    return JsonResponse(
        {
            "account": None if is_waiting else account.pk,
            "needs_second_factor": account.pk if is_waiting else None,
            "now": timezone.now(),
        }
    )


@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, because a service worker controls only the URLs below its own."""
    context = {"assets": offline_assets()}
    return render(request, "frame/service-worker.js", context, content_type="text/javascript")


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it is handling the exception."""
    is_outage = isinstance(sys.exception(), OperationalError | InterfaceError)
    if request.path.startswith(("/api/", "/metrics")):
        outage = Unavailable("The database is busy or unreachable.")
        return problem_response(outage) if is_outage else views.server_error(request)
    # Render without the request, so that the error page does not need the database.
    if is_outage:
        headers = {"Retry-After": str(RETRY_SECONDS)}
        return HttpResponse(render_to_string("503.html"), status=503, headers=headers)
    return HttpResponse(render_to_string("500.html"), status=500)
