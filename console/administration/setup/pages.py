"""First run: the administrator, and a short way in for one agency that needs no EOC."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from agencies.directory.actions import create_agency
from agencies.directory.models import Agency
from agencies.people.actions import add_member
from agencies.people.models import Membership
from console.administration.setup.links import first_run_secret
from console.forms.plain import NewSignIn, PlainForm
from console.frame.pages import Page
from console.frame.routing import page_at
from console.frame.views import SignedInView
from core.access.actor import MACS, Actor
from core.accounts.actions import create_account
from core.accounts.models import Account
from core.journal.work import action
from core.times import zone_names


class AdministratorForm(NewSignIn):
    name = forms.CharField(
        label="Your name", max_length=200, help_text="This name appears in the log."
    )
    field_order = ["name"]


class AgencyForm(PlainForm):
    name = forms.CharField(label="Agency name", max_length=200)
    code = forms.CharField(label="Short code", max_length=40, help_text="Such as LAFD.")
    time_zone = forms.ChoiceField(
        choices=lambda: [(name, name) for name in sorted(zone_names())],
        initial=settings.DEFAULT_INCIDENT_TIME_ZONE,
        help_text="The agency's incidents show times in this zone.",
    )


@never_cache
@sensitive_post_parameters()
def first_run(request: HttpRequest, secret: str) -> HttpResponse:
    _check(secret)
    form = AdministratorForm(request.POST or None)
    if form.is_valid():
        with form.showing_refusals():
            login(request, _create_administrator(secret, **form.cleaned_data))
            return redirect("setup")
    return render(request, "setup/administrator.html", {"form": form}, status=form.status)


class FirstAgency(SignedInView):
    def get(self, request: HttpRequest) -> HttpResponse:
        if not self.account.is_admin:
            raise Http404
        if self.account.memberships.current().exists():
            return redirect("first_incident")
        form = AgencyForm(request.POST or None)
        if form.is_valid():
            with form.showing_refusals():
                _create_own_agency(self.account, **form.cleaned_data)
                return redirect("first_incident")
        return render(request, "setup/agency.html", {"form": form}, status=form.status)

    post = get


@page_at("setup/incident/", name="first_incident")
class FirstIncident(Page):
    template = "setup/incident.html"

    def admit(self) -> None:
        if not self.account.is_admin:
            raise Http404


@action
def _create_administrator(secret: str, **details: Any) -> Account:
    # Check the secret again under the lock, so that the link works only once.
    MACS.authorize_administrator()
    _check(secret)
    return create_account(actor=MACS, is_admin=True, **details)


@action
def _create_own_agency(account: Account, **details: Any) -> None:
    """Joining the agency puts the administrator on its roster, so that they can take command."""
    actor = Actor(account)
    agency = create_agency(actor=actor, kind=Agency.Kind.LOCAL, **details)
    add_member(actor=actor, agency=agency, account=account, role=Membership.Role.ADMINISTRATOR)


def _check(secret: str) -> None:
    expected = first_run_secret()
    if not expected or not constant_time_compare(secret, expected):
        raise Http404
