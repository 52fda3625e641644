import html
import re

import httpx
import pytest
from django.test import Client

from core.accounts.models import Account
from core.journal.models import Event
from tests.support.identity_provider import CLIENT, Provider

PASSWORD = "a few long words"


class Agency:
    def __init__(self, cast, provider):
        self.cast, self.provider = cast, provider
        details = {"agency": cast.agency, "name": "Alder ID", "issuer": provider.issuer}
        self.id = cast.admin.post("identity-providers/", **details, **CLIENT)["id"]

    def go_through(self, browser, spoil=str, **form):
        return self.follow(browser, browser.post(f"/sign-in/through/{self.id}/", form), spoil)

    def follow(self, browser, leaving, spoil=str):
        if leaving.status_code != 200:
            return leaving
        address = html.unescape(re.search('url=([^"]+)', leaving.text)[1])
        return browser.get(spoil(httpx.get(address, trust_env=False).headers["Location"]))

    def link(self, caller):
        account = Account.objects.get(id=caller.account)
        account.set_password(PASSWORD)
        account.save()
        (browser := Client()).force_login(account)
        asking = self.go_through(browser, process="connect")["Location"]
        assert asking.startswith("/sign-in/again/")
        return self.follow(browser, browser.post(asking, {"password": PASSWORD}))

    def signs_in(self, **options):
        """The username that the provider's current subject gets, or the status of its refusal."""
        reply = self.go_through(browser := Client(), **options)
        return browser.get("/api/v1/accounts/me/").json().get("username", reply.status_code)


@pytest.fixture
def agency(cast):
    with Provider() as provider:
        yield Agency(cast, provider)


def test_a_member_links_their_identity_and_then_signs_in_with_it(agency, cast, client):
    assert "Sign in through Alder ID" in client.get("/accounts/login/").text
    assert agency.link(cast.member)["Location"] == f"/accounts/{cast.member.account}/"
    assert agency.signs_in() == "member"
    assert agency.go_through(Client(), next="/picture/")["Location"] == "/picture/"
    assert agency.go_through(Client(), next="https://example.org/")["Location"] == "/"
    assert not Event.objects.filter(data__contains=CLIENT["client_secret"]).exists()

    [link] = cast.member.all("linked-identities/")
    cast.member.post(f"linked-identities/{link['id']}/end/")
    assert agency.signs_in() == 403


def test_nobody_is_signed_up_or_linked_by_email(agency, cast):
    cast.admin.patch(f"accounts/{cast.member.account}/", email="member@example.org")
    agency.provider.claims = {"email": "member@example.org", "email_verified": True}
    agency.provider.claims["preferred_username"] = "member"
    accounts = Account.objects.count()
    assert (agency.signs_in(), agency.signs_in(process="connect")) == (403, 302)
    assert (Account.objects.count(), cast.admin.all("linked-identities/")) == (accounts, [])


def test_a_provider_speaks_only_for_its_agencys_current_members(agency, cast):
    assert agency.link(cast.outsider).status_code == 403
    agency.link(cast.member)
    assert agency.link(cast.commander).status_code == 409
    account = f"accounts/{cast.member.account}/"
    cast.admin.patch(account, is_active=False)
    assert agency.signs_in() == 403
    cast.admin.patch(account, is_active=True)
    [membership] = cast.admin.all(f"memberships/?account={cast.member.account}")
    cast.admin.post(f"memberships/{membership['id']}/end/")
    assert agency.signs_in() == 403


def test_a_wrong_state_secret_or_audience_signs_nobody_in(agency, cast):
    agency.link(cast.member)
    assert agency.signs_in(spoil=lambda address: f"{address}x") == 403
    for claims in [{"aud": "another program"}, {"iss": "https://example.org"}, {"exp": 1}]:
        agency.provider.claims = claims
        assert agency.signs_in() == 403
    agency.provider.claims, address = {}, f"identity-providers/{agency.id}/"
    cast.admin.post(f"{address}replace-secret/", client_secret="wrong")
    assert agency.signs_in() == 403
    agency.provider.__exit__()
    assert agency.signs_in() == 503
    cast.admin.post(f"{address}end/")
    assert agency.signs_in() == 404


def test_only_an_administrator_of_macs_adds_one_and_only_with_tls(cast):
    details = {"agency": cast.other_agency, "name": "ID", **CLIENT}
    route = "identity-providers/"
    assert cast.outsider.refused(route, issuer="https://id.invalid", **details) == "forbidden"
    assert cast.admin.refused(route, issuer="http://id.invalid", **details) == "invalid"
