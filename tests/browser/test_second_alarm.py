"""A second-alarm fire, worked by a company officer on a phone and a chief at a desk."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import (
    LINK_ERRORS,
    PASSWORD,
    PHONE,
    act,
    go,
    panel,
    press,
    row,
    sheet,
    sign_in,
    tap,
)

CREWS = {"Engine 1": ["Captain", "Nozzle", "Hydrant"], "Engine 2": ["Lieutenant", "Probationer"]}
COUNT_TONES = """{
    const start = OscillatorNode.prototype.start;
    window.tones = 0;
    OscillatorNode.prototype.start = function () { tones += 1; start.call(this); };
}"""


@pytest.fixture
def crews(scene):
    """The captain's phone and the chief's desk, and two engines with their rosters."""
    admin, people = scene.admin, {}
    for name in ["Captain", "Chief"]:
        username = f"{name.lower()}{scene.number}"
        account = admin.post("accounts/", username=username, name=name, password=PASSWORD)["id"]
        admin.post("memberships/", agency=scene.agency, account=account)
        people[name] = admin.get(f"accounts/{account}/")["person"]
    for call_sign, crew in CREWS.items():
        unit = admin.post("resources/", agency=scene.agency, name=call_sign, kind="engine")["id"]
        for name in crew:
            who = {"person": people[name]} if name in people else {"name": name}
            admin.post("crew-members/", resource=unit, is_leader=name == crew[0], **who)
    captain = scene.open("command/", "captain", **PHONE)
    chief = scene.browsers.open(scene.link.port)
    chief.context.add_init_script(COUNT_TONES)
    return captain, sign_in(chief, f"chief{scene.number}", then=f"{scene.address}command/")


def containing(pattern):
    return re.compile(pattern, re.DOTALL)


def column(page, title):
    return page.get_by_role("region", name=title, exact=True)


def test_from_the_initial_report_to_termination(scene, crews):
    captain, chief = crews
    size_up = {"Unit": "Engine 1", "What you see": "Fire on floor 2", "Strategy": "Offensive"}
    act(captain, "Initial report", size_up | {"Mode": "Mobile"})
    expect(chief.get_by_label("State of the incident")).to_contain_text("Ridge Command: Captain")

    act(captain, "Transfer", {"To": ["Chief"], "On scene now (check them in if needed)": True})
    press(captain, "Brief")
    expect(captain.get_by_label("The situation now")).to_have_value(containing("Fire on floor 2"))
    captain.get_by_label("Objectives").fill("Search, then attack")
    captain.get_by_label("Safety", exact=True).fill("Nothing known")
    press(captain.locator("#dialog"), "Brief")
    act(chief, "Accept command", {"Outgoing commander's next assignment": "Fire attack"})
    tap(chief, "Announced")
    expect(captain.get_by_label("State of the incident")).to_contain_text("Ridge Command: Chief")
    expect(captain.get_by_role("button", name="Strike an alarm")).to_have_count(0)

    go(chief, "Board")
    act(chief, "Strike an alarm")
    expect(panel(chief, "Warnings")).to_contain_text("needs: safety officer")
    act(panel(chief, "Warnings"), "Appoint", {"Position": "Safety officer", "Person": "Marshal"})
    expect(chief.get_by_text("needs: safety officer")).to_have_count(0)
    act(chief, "Check in a unit", {"Call sign": "Engine 2", "Unit's agency": ["Alder Fire"]})
    act(chief, "Add to the organization", {"Name": "2"})
    act(chief, "Add to the organization", {"Type": "Rapid Intervention Team"})
    expect(column(chief, "Rapid Intervention Team")).to_be_visible()
    row(chief, "Engine 1").drag_to(column(chief, "Division 2"))
    expect(column(chief, "Division 2")).to_contain_text("Engine 1")
    row(chief, "Engine 2").locator("[data-choose]").click()
    press(chief, "Move to Rapid Intervention Team")
    expect(column(chief, "Rapid Intervention Team")).to_contain_text("Engine 2")
    order = {
        "Task": "Fire attack",
        "Place": "Floor 2",
        "Reassign it from its current assignment": True,
    }
    act(sheet(chief, "Actions for Engine 1"), "Give an order", order)
    go(captain, "Board")
    tap(sheet(captain, "Actions for Engine 1"), "Read back")
    act(sheet(captain, "Actions for Engine 1"), "Going in")
    expect(column(chief, "Division 2")).to_contain_text("In hazard zone")

    # Two taps. The chief is on another page, and in the middle of typing.
    go(chief, "Home")
    press(chief, "Open an incident")
    chief.get_by_label("Incident name").fill("Half typed")
    press(captain, "Emergency")
    tap(captain, "MAYDAY")
    alarm = chief.get_by_role("alertdialog")
    expect(alarm).to_contain_text(containing("MAYDAY.*Engine 1.*Floor 2.*From Captain"))
    assert alarm.bounding_box() == {"x": 0, "y": 0} | chief.viewport_size
    chief.wait_for_function("() => tones >= 2")
    for _ in range(3):
        chief.keyboard.press("Escape")
    expect(alarm).to_be_visible()
    tap(alarm, "Acknowledge")
    expect(alarm).to_have_count(0)
    expect(chief.get_by_label("Incident name")).to_have_value("Half typed")
    tones = chief.evaluate("tones")
    chief.wait_for_timeout(1500)
    assert chief.evaluate("tones") == tones

    chief.goto(f"{scene.address}safety/")
    act(
        row(captain.get_by_label("PAR", exact=True), "Hydrant"),
        "Missing",
        {"Their names": "nozzle"},
    )
    missing = row(chief, "Last assignment")
    expect(missing).to_contain_text(containing(r"Nozzle\s+of Engine 1.*Division 2, Fire attack"))
    for unit in ["Engine 2", "Chief"]:
        tap(chief.locator("[id^=row-roll-]", has_text=unit), "All here")
    tap(chief.locator("[id^=row-roll-]", has_text="Marshal"), "Accounted for")
    tap(missing, "Found")
    expect(panel(chief, "In the hazard zone")).to_contain_text(
        "Last PAR just now: all accounted for"
    )
    act(
        chief.get_by_label("Emergencies"),
        "End the emergency",
        {"How it ended": "Found, and walking"},
    )
    tap(row(chief, "Engine 1"), "All out")

    go(chief, "Overview")
    act(
        chief,
        "Close the incident",
        {"Release all units (everyone who must agree has agreed)": True},
    )
    expect(captain.locator("h1")).to_contain_text("Closed")
    assert {each["status"] for each in scene.all("check-ins")} == {"released"}
    assert scene.admin.advisories(scene.id) == []


def test_a_mayday_with_no_link_says_so_and_goes_once_when_it_is_back(scene, crews):
    captain, chief = crews
    scene.browsers.expect_errors(LINK_ERRORS)
    scene.link.set("cut")
    press(captain, "Emergency")
    press(captain, "MAYDAY")
    expect(captain.locator(".toast.bad")).to_contain_text("NOT SENT")
    scene.link.set("up")
    expect(chief.get_by_role("alertdialog")).to_contain_text("MAYDAY")
    assert len(scene.all("emergencies")) == 1
