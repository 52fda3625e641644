from typing import Any

from allauth.account.views import LoginView
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from agencies.invitations.actions import accept_invitation
from agencies.invitations.models import find_invitation
from agencies.sign_on.models import IdentityProvider
from console.forms.plain import NewSignIn
from core.problems import NotFound


class SignIn(LoginView):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        providers = IdentityProvider.objects.current().order_by("name")
        return {**super().get_context_data(**kwargs), "providers": providers}


@login_required
def own_account(request: HttpRequest) -> HttpResponse:
    return redirect("account", request.user.pk)


@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest, secret: str) -> HttpResponse:
    form = NewSignIn(request.POST or None)
    try:
        invitation = find_invitation(secret)
        if form.is_valid():
            with form.showing_refusals():
                login(request, accept_invitation(secret=secret, **form.cleaned_data))
                return redirect("home")
    except NotFound as problem:
        return render(request, "dead_link.html", {"problem": problem}, status=404)
    context = {"form": form, "invitation": invitation}
    return render(request, "signin/join.html", context, status=form.status)
