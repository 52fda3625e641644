from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from agencies.invitations.actions import accept_invitation
from agencies.invitations.queries import invitation_with
from console.forms.plain import NewSignIn
from core.problems import NotFound


@never_cache
@sensitive_post_parameters()
def join(request: HttpRequest, secret: str) -> HttpResponse:
    form = NewSignIn(request.POST or None)
    try:
        invitation = invitation_with(secret)
        if form.is_valid():
            with form.showing_refusals():
                login(request, accept_invitation(secret=secret, **form.cleaned_data))
                return redirect("home")
    except NotFound as problem:
        return render(request, "dead_link.html", {"problem": problem}, status=404)
    context = {"form": form, "invitation": invitation}
    return render(request, "signin/join.html", context, status=form.status)
