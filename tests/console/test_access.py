"""Every page, part and form obeys the one policy."""

import pytest
from django.test import Client

from console.forms.catalog import FORMS
from console.urls import pages, sheets
from core.records import VIEW_DIRECTORY, kinds_of
from incidents.base.incident.models import Incident
from tests.support.one_of_each import create_one_of_each

pytestmark = pytest.mark.slow

# What the outsider's agency has no part in. Agencies' own names are open to every account.
PRIVATE = ["Ridge", "Wind shift", "Duty engineer", "Relief captain", "Roads shut", "Basin"]


def example_of(model, cast):
    if issubclass(Incident, model):
        return Incident.objects.get(pk=cast.incident)
    return kinds_of(model)[0]._default_manager.earliest("created_at")


def every_address(cast):
    """Each page and each of its parts, with whether it is about one record."""
    for route, page, _ in [*pages, *sheets]:
        if is_about_one := "<uuid:id>" in route:
            route = route.replace("<uuid:id>", str(example_of(page.model, cast).id))
        for query in ["", *(f"?part={part}" for part in page.parts)]:
            yield f"/{route}{query}", is_about_one


def every_dialog(cast):
    for name, form in FORMS.items():
        yield (
            form,
            f"/forms/{name}/" + (f"{example_of(form.about, cast).id}/" if form.about else ""),
        )


@pytest.fixture
def filled(cast):
    create_one_of_each(cast)
    return cast


def test_an_administrator_can_open_everything(filled, signed_in):
    admin = signed_in("admin")
    addresses = [address for address, _ in every_address(filled)]
    for address in addresses + [address for _, address in every_dialog(filled)]:
        reply = (signed_in("commander") if "-claim/" in address else admin).get(address)
        assert reply.status_code == 200, address
        assert "no-store" in reply["Cache-Control"]
        assert "unsafe" not in reply["Content-Security-Policy"]


def test_an_outsider_finds_nothing(filled, signed_in):
    outsider = signed_in("outsider")
    for address, is_about_one in every_address(filled):
        reply = outsider.get(address)
        # A unit's card says no more than is printed on it.
        is_private = is_about_one and not address.startswith("/resources/")
        assert reply.status_code in ({404} if is_private else {200, 404}), address
        assert [words for words in PRIVATE if words in reply.text] == [], address
    for form, address in every_dialog(filled):
        reply = outsider.get(address)
        assert [words for words in PRIVATE if words in reply.text] == [], address
        if form.about:
            is_open_to_all = form.about.read_right == VIEW_DIRECTORY
            assert reply.status_code == (200 if is_open_to_all else 404), address
            assert "<form" not in reply.text, address


def test_a_participant_sees_neither_unapproved_words_nor_the_gate(filled, signed_in):
    filled.admin.enroll("bystander", filled.agency)
    bystander = signed_in("bystander")
    shown = "".join(bystander.get(address).text for address, _ in every_address(filled))
    assert "Wind shift" in shown
    assert [words for words in ["Roads shut", "Relief captain", "/arrive/"] if words in shown] == []


def test_everything_needs_a_sign_in(filled, client):
    addresses = [address for address, _ in every_address(filled)]
    for address in [*addresses, "/forms/open-incident/", "/lookups/people/", "/setup/agency/"]:
        assert client.get(address).url.startswith("/accounts/login/?next="), address
    assert client.get("/", headers={"MACS-Account": "anyone"}).status_code == 401


def test_an_agencys_administrator_manages_only_that_agency(cast, signed_in):
    manager = signed_in("outsider")
    listed = manager.get("/administration/").text
    assert ("Birch Fire" in listed, "Alder Fire" in listed) == (True, False)
    assert "Invite someone" in manager.get(f"/agencies/{cast.other_agency}/").text
    for address in ["administration/accounts", "administration/jurisdictions", "setup/agency"]:
        assert manager.get(f"/{address}/").status_code == 404
    assert manager.get(f"/agencies/{cast.agency}/").status_code == 404
    assert signed_in("member").get(f"/agencies/{cast.agency}/").status_code == 404


def test_a_write_with_the_cookie_needs_the_csrf_token_and_the_pages_own_account(cast, signed_in):
    browser = Client(enforce_csrf_checks=True)
    browser.cookies = signed_in("member").cookies
    browser.get("/")
    token = {"X-CSRFToken": browser.cookies["csrftoken"].value}

    def write(headers):
        body = {"incident": cast.incident, "text": "Wind shift"}
        return browser.post("/api/v1/log-entries/", body, "application/json", headers=headers)

    assert write({}).json()["code"] == "csrf_failed"
    assert write(token | {"MACS-Account": cast.commander.account}).json()["code"] == "other_account"
    assert write(token | {"MACS-Account": cast.member.account}).status_code == 201
    assert browser.post("/accounts/logout/").status_code == 403
