import re

import pytest
from allauth.mfa.models import Authenticator
from django.test import Client

from core.stream.credentials import Credential, authenticate_credentials
from tests.support.authenticator import code_for

# allauth tells of a change only once it has been committed.
pytestmark = pytest.mark.django_db(transaction=True)

PASSWORD = "a few long words"
ME = "/api/v1/accounts/me/"


@pytest.fixture(autouse=True)
def password(cast):
    cast.admin.post(f"accounts/{cast.member.account}/set-password/", password=PASSWORD)


def sign_in(code=None):
    browser = Client()
    browser.post("/accounts/login/", {"login": "member", "password": PASSWORD})
    if code:
        browser.post("/sign-in/code/", {"code": code})
    return browser


def is_in(browser):
    has_socket = bool(
        authenticate_credentials([Credential(session_key=browser.session.session_key)])
    )
    assert has_socket == (browser.get(ME).status_code == 200)
    return has_socket


def set_up(browser):
    assert "/sign-in/again/" in browser.get("/sign-in/second-factor/")["Location"]
    browser.post("/sign-in/again/", {"password": PASSWORD})
    key = re.search('id="key">(\\w+)<', browser.get("/sign-in/second-factor/").text)[1]
    codes = browser.post("/sign-in/second-factor/", {"code": code_for(key, -1)}, follow=True)
    return key, re.findall("<li><code>(\\d+)", codes.text)


def test_a_password_alone_no_longer_signs_in_and_no_code_works_twice(cast):
    here, elsewhere = sign_in(), sign_in()
    key, recovery = set_up(here)
    assert (is_in(here), is_in(elsewhere), is_in(sign_in())) == (True, False, False)
    assert cast.member.get("accounts/me/")["has_second_factor"]
    assert key not in str(list(Authenticator.objects.values("data")))
    assert recovery[0] not in here.get("/sign-in/recovery/").text
    for code in [code_for(key), recovery[0]]:
        assert (is_in(sign_in(code)), is_in(sign_in(code))) == (True, False)

    here.post("/sign-in/second-factor/off/")
    assert (is_in(here), is_in(sign_in())) == (True, True)


def test_guessing_is_cut_off(cast):
    key, _ = set_up(sign_in())
    for _ in range(5):
        sign_in("000000")
    assert not is_in(sign_in(code_for(key)))


def test_an_agency_can_require_one(cast):
    browser = sign_in()
    cast.admin.patch(f"agencies/{cast.agency}/", requires_second_factor=True)
    assert browser.get(ME).json()["code"] == "second_factor_required"
    assert (is_in(browser), browser.get("/pulse/").json()["account"]) == (False, None)
    for headers in [{}, {"Authorization": "Bearer anything"}]:
        assert browser.get("/picture/", headers=headers)["Location"] == "/sign-in/second-factor/"
    assert cast.member.get("accounts/me/")["username"] == "member"

    set_up(browser)
    assert is_in(browser)
    assert (
        "Your agency requires two-factor authentication"
        in browser.post("/sign-in/second-factor/off/").text
    )


def test_an_administrator_resets_a_lost_one(cast):
    set_up(browser := sign_in())
    reset = f"accounts/{cast.member.account}/reset-second-factor/"
    assert cast.member.refused(reset, reason="Lost") == "forbidden"
    assert cast.admin.post(reset, reason="Lost")["has_second_factor"] is False
    assert (is_in(browser), is_in(sign_in())) == (False, True)
