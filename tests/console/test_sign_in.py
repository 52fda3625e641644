from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from core.access.actor import COMMAND_LINE
from core.accounts.actions import create_account

PASSWORD = "a long enough phrase"


@pytest.fixture(autouse=True)
def _accounts(db):
    for username in ["chief", "deputy"]:
        create_account(actor=COMMAND_LINE, username=username, password=PASSWORD)


def attempt(username, password=PASSWORD, address="/accounts/login/", **request):
    return Client().post(address, {"login": username, "password": password}, **request)


def test_repeated_failures_lock_one_account_for_a_while():
    for spelling, host in zip(
        ["chief", "CHIEF", "Chief", " chief", "chieF"], ["localhost", "127.0.0.1"] * 3, strict=False
    ):
        assert "do not match" in attempt(spelling, "a guess", headers={"Host": host}).text

    assert "Too many failed attempts" in attempt("chief").text
    assert attempt("deputy").url == "/"
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        assert attempt("chief").url == "/"


def test_an_unknown_name_is_treated_like_a_known_one():
    replies = [attempt("nobody", "a guess").text for _ in range(6)]
    assert ["do not match" in each for each in replies] == [True] * 5 + [False]


def test_signing_in_leads_back_only_to_this_site():
    assert attempt("chief", address="/accounts/login/?next=/picture/").url == "/picture/"
    assert attempt("chief", address="/accounts/login/?next=//elsewhere.invalid/").url == "/"


def test_signing_in_leads_nowhere_else_even_when_any_host_name_is_answered(settings):
    settings.ALLOWED_HOSTS = ["*"]
    assert attempt("chief", address="/accounts/login/?next=//elsewhere.invalid/").url == "/"


def test_nobody_can_sign_up(client):
    assert client.get("/accounts/signup/").status_code == 404
