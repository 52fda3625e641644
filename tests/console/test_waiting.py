"""Approvals show on every page, warnings go to those who can act, and no list ends silently."""

import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from console.frame.advisories import GROUP_WORDING, LIFE_SAFETY
from console.home.recipients import ACTED_ON_WITH
from console.incidents.base.incident.remedies import NON_INCIDENT_REMEDIES, REMEDIES
from tests.support.cast import id_in
from tests.support.client import from_now
from tests.support.information import Desk
from tests.support.snapshots import reuse

UNREPRESENTED = "no representative with decision-making authority"


@pytest.fixture
def desk(cast, clock):
    return reuse(Desk, cast, clock)


def approvals(browser, address="/incidents/"):
    """The words of each link in the page's line of approvals."""
    links = re.findall(r'<a id="approval-.*?>(.*?)</a>', browser.get(address).text, re.DOTALL)
    return [" ".join(re.sub("<.*?>", "", each).split()) for each in links]


def rest_of(name, page):
    address, words = re.search(rf'id="rest-of-{name}"\s+href="(.*?)">(.*?)<', page).groups()
    return unescape(address), words


def test_a_commanders_approvals_show_on_every_page_until_they_are_given(cast, signed_in):
    cast.unify()
    browser = signed_in("commander")
    assert approvals(browser) == []
    aims = cast.add("objective-sets", objectives=[{"text": "Hold the road"}])
    cast.add("appointments", position="situation_unit_leader", person=cast.member.person)
    report = cast.member.post("situation-reports/", incident=cast.incident, acres=5)["id"]
    release = cast.add("releases", title="Roads", body="Shut.")
    cast.commander.post(f"{release}submit/")
    waiting = ["“Roads” at Ridge", "Objectives at Ridge", "Situation report at Ridge"]
    for address in ["/picture/", "/jic/", f"/incidents/{cast.incident}/log/"]:
        assert approvals(browser, address) == waiting
    assert approvals(browser, "/picture/wall/") == approvals(signed_in("member")) == []
    overview = browser.get(f"/incidents/{cast.incident}/").text
    assert overview.index("Needs your approval") < overview.index("part-incident-advisories")

    cast.commander.post(f"{release}approve/", version=1)
    cast.commander.post(f"{aims}concur/", version=1)
    cast.commander.post(f"situation-reports/{report}/approve/")
    assert approvals(browser) == []
    assert approvals(signed_in("outsider")) == waiting[:2]


def test_approvals_take_as_many_queries_for_many_as_for_one(cast, signed_in):
    def queries(name):
        browser = signed_in(name)
        with CaptureQueriesContext(connection) as made:
            browser.get("/incidents/?part=frame/_approvals")
        return len(made)

    counts = []
    for _ in range(5):
        cast.commander.post(cast.add("releases", title="Roads", body="Shut.") + "submit/")
        counts.append(queries("commander"))
    assert len(set(counts)) == 1
    assert counts[0] <= queries("member") + 8
    assert approvals(signed_in("commander"))[3:] == ["and 2 more"]


def test_an_area_commander_is_shown_requests_and_restricted_ones(basin, cast, signed_in):
    basin.request(basin.creek)
    basin.request(basin.ridge, urgency="urgent")
    browser = signed_in("chief")
    assert approvals(browser) == ["Urgent R-1: 1 helicopter at Ridge", "R-1: 1 helicopter at Creek"]
    assert approvals(signed_in("dispatcher")) == []
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime")
    hidden, _ = approvals(browser)
    assert hidden.startswith("Urgent Request for 1 helicopter at restricted incident")
    assert "/forms/deny-restricted/" in browser.get("/").text


def test_an_eoc_manager_is_shown_a_notice_from_an_incident_that_is_hidden(desk, cast, signed_in):
    admin = cast.admin
    admin.post(f"agencies/{cast.agency}/allow-publishing/")
    admin.post("authorities/", agency=cast.other_agency, jurisdiction=cast.county)
    manager = admin.enroll("manager", cast.agency)
    eoc = admin.post("eocs/", name="Cedar EOC", jurisdictions=desk.counties[:1])["id"]
    admin.post("eoc-members/", eoc=eoc, person=manager.person, role="manager")
    notice, browser = desk.evacuation(), signed_in("manager")
    desk.first.post(f"incidents/{desk.id}/restrict/", reason="Crime scene")
    assert approvals(browser) == []
    notice.do("submit")
    [link] = approvals(browser)
    assert re.fullmatch("Urgent “.*” for the EOC", link)
    assert "Approve for the EOC" in browser.get("/").text
    notice.do("approve", manager, version=2)
    assert approvals(browser) == []


def test_the_last_commander_is_shown_the_all_clear_after_closing(desk, signed_in):
    notice = desk.evacuation().approve()
    notice.do("publish")
    desk.first.post(f"incidents/{desk.id}/close/")
    all_clear = notice.correct()
    all_clear.do("set-alert", event="EVI", response="AllClear")
    all_clear.do("submit")
    assert len(approvals(signed_in("commander"))) == 1


def test_every_warning_of_an_incident_names_who_can_act_on_it():
    assert REMEDIES.keys() <= ACTED_ON_WITH.keys()
    assert ACTED_ON_WITH.keys() | GROUP_WORDING.keys() <= {*REMEDIES, *NON_INCIDENT_REMEDIES}
    assert LIFE_SAFETY.isdisjoint(GROUP_WORDING)


def add_agencies(caller, incident):
    for name in ["Gas", "Water", "Rail", "Roads"]:
        caller.post("participations/", incident=incident, agency_name=name, role="cooperating")


def test_alike_warnings_are_one_line_for_those_who_can_act(cast, signed_in):
    liaison = cast.admin.enroll("liaison", cast.agency)
    cast.add("appointments", position="liaison_officer", person=liaison.person)
    cast.add("appointments", position="public_information_officer", person=cast.member.person)
    add_agencies(cast.commander, cast.incident)
    line = f"4 agencies have {UNREPRESENTED}"
    for name in ["liaison", "commander"]:
        assert signed_in(name).get("/").text.count(line) == 1
    for name in ["member", "admin"]:
        assert UNREPRESENTED not in signed_in(name).get("/").text
    assert line in signed_in("member").get(f"/incidents/{cast.incident}/").text


def test_a_life_safety_warning_goes_to_all_staff_and_comes_first(cast, signed_in):
    cast.add("appointments", position="public_information_officer", person=cast.member.person)
    add_agencies(cast.commander, cast.incident)
    unit = id_in(cast.add("check-ins", name="Engine 1"))
    cast.commander.post("zone-entries/", check_in=unit)
    raised = cast.admin.all(f"advisories/?scope={cast.incident}&status=open")
    danger = next(each["id"] for each in raised if each["code"] in LIFE_SAFETY)
    for name in ["member", "admin"]:
        assert danger in signed_in(name).get("/").text
    for address in ["/", f"/incidents/{cast.incident}/"]:
        page = signed_in("commander").get(address).text
        assert page.index(danger) < page.index(UNREPRESENTED)


def test_a_warning_goes_further_up_when_nobody_who_can_act_can_sign_in(cast, signed_in):
    add_agencies(cast.commander, cast.incident)
    assert UNREPRESENTED not in signed_in("admin").get("/").text
    flood = cast.admin.post("incidents/", name="Flood", agency=cast.agency)["id"]
    cast.admin.post(f"incidents/{flood}/establish-command/", name="Captain with no account")
    cast.admin.post("appointments/", incident=flood, position="liaison_officer", name="Visitor")
    add_agencies(cast.admin, flood)
    assert f"4 agencies have {UNREPRESENTED}" in signed_in("admin").get("/").text


def test_an_urgent_request_is_not_hidden_behind_routine_ones(basin, signed_in, monkeypatch):
    monkeypatch.setattr("console.home.pages.MAX_ROWS", 2)
    routine = [basin.request(basin.ridge, kind="engine") for _ in range(3)]
    urgent = basin.request(basin.ridge, kind="engine", urgency="urgent")
    browser = signed_in("chief")
    home = browser.get("/?part=home/_waiting").text
    assert home.index(urgent) < home.index(routine[0])
    assert routine[1] not in home
    address, words = rest_of("requests", home)
    assert words == "Show 2 more requests"
    whole = browser.get(address).text
    assert all(each in whole for each in routine)
    assert "rest-of-requests" not in whole
    listed = browser.get(f"/incidents/{basin.ridge}/requests/").text
    assert listed.index(urgent) < listed.index(routine[0])


def test_older_progress_reports_are_one_link_away(cast, signed_in):
    for number in range(11):
        cast.add("progress-reports", tactics=f"Smoke {number}.")
    browser = signed_in("commander")
    page = browser.get(f"/incidents/{cast.incident}/command/").text
    address, words = rest_of("reports", page)
    assert (words, "Smoke 0." in page) == ("Show 1 more progress report", False)
    assert "Smoke 0." in browser.get(address).text


def test_a_plan_to_release_a_unit_leads_to_its_row_on_home(cast, signed_in):
    cast.add("appointments", position="demobilization_unit_leader", person=cast.member.person)
    unit = id_in(cast.add("check-ins", name="Crew 7"))
    plan = cast.member.post("demobilizations/", check_in=unit, release_at=from_now(hours=3))["id"]
    browser = signed_in("commander")
    assert f'href="/#row-{plan}"' in browser.get("/picture/").text
    assert f'id="row-{plan}"' in browser.get("/").text
