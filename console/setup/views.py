from django import forms
from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare

from console.setup.links import first_run_secret
from core.access.actor import MACS
from core.accounts.actions import create_account
from core.accounts.models import Account
from core.journal.work import action
from core.problems import Problem


class AdministratorForm(forms.Form):
    username = forms.CharField(max_length=150, initial="admin")
    password = forms.CharField(max_length=200, strip=False, widget=forms.PasswordInput)


def first_run(request: HttpRequest, secret: str) -> HttpResponse:
    _check(secret)
    form = AdministratorForm(request.POST or None)
    if form.is_valid():
        try:
            login(request, _create_administrator(secret, **form.cleaned_data))
            return redirect("home")
        except Problem as problem:
            form.add_error(problem.field, problem.detail)
    return render(request, "form.html", {"form": form, "heading": "Create the administrator"})


@action
def _create_administrator(secret: str, username: str, password: str) -> Account:
    # Checked again under the lock, so that the link works once.
    MACS.authorize_administrator()
    _check(secret)
    return create_account(actor=MACS, username=username, password=password, is_admin=True)


def _check(secret: str) -> None:
    expected = first_run_secret()
    if not expected or not constant_time_compare(secret, expected):
        raise Http404
