"""People with standing roles do their jobs at an incident that never appointed them."""

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import (
    LINK_ERRORS,
    PASSWORD,
    PHONE,
    enter,
    go,
    press,
    row,
    send_on_page,
    sign_in,
    tap,
)
from tests.browser.test_every_page import flaws_of
from tests.browser.test_offline import check_in, cut, unsent


@pytest.fixture
def eoc(scene):
    """The scene's incident is older than the EOC, and in no jurisdiction."""
    name = f"County {scene.number}"
    county = scene.admin.post("jurisdictions/", name=name, code=name, time_zone="America/Chicago")
    eoc = scene.admin.post("eocs/", name=f"{name} EOC", jurisdictions=[county["id"]])
    yield eoc
    scene.admin.post(f"eocs/{eoc['id']}/remove-jurisdiction/", jurisdiction=county["id"])


def sign_in_as(scene, eoc, role):
    agency = scene.admin.post("agencies/", name=f"{role} office", code=role)["id"]
    holder = scene.admin.enroll(role, agency)
    scene.admin.post(f"accounts/{holder.account}/set-password/", password=PASSWORD)
    scene.admin.post("eoc-members/", eoc=eoc["id"], person=holder.person, role=role)
    return sign_in(scene.browsers.open(scene.link.port, **PHONE), role)


def test_an_incident_is_placed_and_a_pio_asks_for_approval_in_four_clicks(scene, eoc):
    dispatcher = scene.open()
    assert flaws_of(dispatcher) == []
    press(dispatcher, f"Place it in County {scene.number}")
    expect(dispatcher.get_by_text("No EOC will see this incident")).to_have_count(0)
    assert scene.admin.get(f"incidents/{scene.id}/")["time_zone"] == "America/Chicago"

    pio = sign_in_as(scene, eoc, "pio")
    press(row(pio, "Ridge"), "Evacuation notice")
    dialog = pio.locator("#dialog")
    enter(dialog, {"Area": "Otter Flat", "Route": "Elm Road", "Shelter": "Millbrook School"})
    assert flaws_of(pio) == []
    with pio.expect_navigation():
        press(dialog, "Draft the notice")
    tap(pio, "Ask for approval")
    [release] = scene.all("releases")
    assert (release["kind"], release["status"]) == ("evacuation_notice", "submitted")
    assert "Use Elm Road" in release["body"]


def test_a_liaison_adds_an_agency_offline_and_its_check_in_waits_behind_it(scene, eoc):
    scene.browsers.expect_errors(LINK_ERRORS)
    scene.admin.patch(f"incidents/{scene.id}/", origin=eoc["jurisdictions"][0])
    page = sign_in_as(scene, eoc, "liaison_officer")
    go(page, "Liaison desk")
    cut(scene, page)
    role = {"Agency's role": "Cooperating: provides other support"}
    send_on_page(page, "Add an agency that is here", {"Agency that is here": "Gas Utility"} | role)
    check_in(page, ["Gas Utility"], "Day engineer")
    expect(unsent(page)).to_have_count(2)

    scene.link.set("up")
    expect(page.get_by_role("region", name="Present", exact=True)).to_contain_text("Day engineer")
    [representative] = scene.all("representatives")
    roles = {each["agency"]: each["role"] for each in scene.all("participations")}
    assert (len(roles), roles[representative["agency"]]) == (2, "cooperating")
    assert flaws_of(page) == []
