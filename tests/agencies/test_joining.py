import pytest
from django.test import Client
from django.urls import get_resolver

from console.administration.signin.emergencies import LIFE_SAFETY_ROUTES
from core.accounts.models import Account


def browser_of(caller):
    browser = Client()
    browser.force_login(Account.objects.get(pk=caller.account))
    return browser


@pytest.fixture
def offer(cast):
    cast.outsider.patch(f"agencies/{cast.other_agency}/", requires_second_factor=True)
    made = cast.outsider.post(
        "memberships/", agency=cast.other_agency, account=cast.commander.account
    )
    assert made["is_pending"]
    return f"memberships/{made['id']}/"


def test_an_offer_confers_and_imposes_nothing(cast, offer):
    home = browser_of(cast.commander).get("/")
    assert home.status_code == 200
    assert f"{offer}accept/" in home.text
    assert cast.commander.all(f"people/?agency={cast.other_agency}") == []
    assert cast.commander.refused("incidents/", name="Mill", agency=cast.other_agency)
    assert cast.outsider.refused(f"{offer}accept/") == "forbidden"
    assert cast.member.refused(f"{offer}accept/") == "not_found"
    again = {"agency": cast.other_agency, "account": cast.commander.account}
    assert cast.outsider.refused("memberships/", **again) == "already_exists"


def test_an_offer_does_not_put_an_account_on_a_roster(cast):
    account = cast.admin.post("accounts/", username="new")["id"]
    cast.outsider.post("memberships/", agency=cast.other_agency, account=account)
    assert cast.admin.get(f"accounts/{account}/")["person"] is None
    added = cast.admin.post("memberships/", agency=cast.other_agency, account=account)
    assert not added["is_pending"]
    assert cast.admin.get(f"accounts/{account}/")["person"]


def test_accepting_makes_a_member(cast, offer):
    assert not cast.commander.post(f"{offer}accept/")["is_pending"]
    assert cast.commander.all(f"people/?agency={cast.other_agency}")
    assert browser_of(cast.commander).get("/").status_code == 302


@pytest.mark.parametrize(("who", "verb"), [("commander", "decline"), ("outsider", "end")])
def test_ending_an_offer_ends_nothing_else(cast, offer, who, verb):
    assert getattr(cast, who).post(f"{offer}{verb}/")["ended_at"]
    assert cast.commander.refused(f"{offer}accept/") == "not_found"
    assert [each["ended_at"] for each in cast.commander.all("commanders/")] == [None]


def test_an_offer_lapses_with_the_right_to_make_it(cast, offer):
    [own] = cast.admin.all(f"memberships/?account={cast.outsider.account}")
    cast.admin.patch(f"memberships/{own['id']}/", role="member")
    assert cast.commander.refused(f"{offer}accept/") == "already_ended"


def test_a_sign_in_policy_never_blocks_a_call_for_help(cast):
    browser, here = browser_of(cast.commander), {"incident": cast.incident}
    unit = cast.add("check-ins", name="Engine 1", personnel=3)
    cast.admin.patch(f"agencies/{cast.agency}/", requires_second_factor=True)

    def send(path, **body):
        return browser.post(f"/api/v1/{path}", body, "application/json").status_code

    assert send("emergencies/", kind="mayday", **here) == 201
    assert send("emergencies/", kind="evacuation", **here) == 201
    assert send(f"{unit}report-missing/", names=["Vale"]) != 401
    assert send("resource-requests/", kind="engine", urgency="urgent", **here) == 201
    assert send("resource-requests/", kind="engine", urgency="routine", **here) == 401
    assert send("log-entries/", text="Routine", **here) == 401
    assert browser.get("/api/v1/emergencies/").status_code == 401
    cast.commander.post("emergencies/", kind="retreat", **here)


def test_every_life_safety_route_exists():
    routes = get_resolver().namespace_dict["api"][1].reverse_dict
    assert [name for name in LIFE_SAFETY_ROUTES if name.removeprefix("api:") not in routes] == []


def test_the_page_that_asks_for_a_second_factor_leads_to_the_emergency_buttons(cast):
    cast.admin.post(f"accounts/{cast.member.account}/set-password/", password="a few long words")
    browser, page = browser_of(cast.member), "/sign-in/emergency/"
    cast.admin.patch(f"agencies/{cast.agency}/", requires_second_factor=True)
    assert page in browser.get("/", follow=True).text
    assert 'value="evacuation"' not in browser.get(page).text
    assert browser.post(page, {"incident": cast.incident, "kind": "evacuation"}).status_code == 403
    sent = browser.post(page, {"incident": cast.incident, "kind": "mayday"}, follow=True)
    assert "Sent: " in sent.text
    assert [each["kind"] for each in cast.commander.all("emergencies/")] == ["mayday"]
    mayday = {"incident": cast.incident, "kind": "mayday"}
    assert browser_of(cast.outsider).post(page, mayday).status_code == 404


def test_a_sign_in_policy_never_silences_an_alarm(cast):
    browser, alarms = browser_of(cast.commander), "/sign-in/alarms/"
    cast.admin.patch(f"agencies/{cast.agency}/", requires_second_factor=True)
    assert browser.get("/pulse/").json()["needs_second_factor"]
    assert "<dialog" not in browser.get(alarms).text
    sent = cast.member.post("emergencies/", incident=cast.incident, kind="mayday", place="Attic")
    assert "Attic" in browser.get(alarms).text
    for stranger in [browser_of(cast.outsider), Client()]:
        assert "Attic" not in stranger.get(alarms).text
    assert browser_of(cast.outsider).post(alarms, {"emergency": sent["id"]}).status_code == 404
    assert browser.post(alarms, {"emergency": "none"}).status_code == 400
    assert "<dialog" not in browser.post(alarms, {"emergency": sent["id"]}).text
    assert len(cast.admin.all("emergency-acknowledgements/")) == 1
