"""A planning chief and a commander, each in a browser of their own."""

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import PHONE, act, enter, go, panel, press, row, tap
from tests.support.client import from_now
from tests.support.planning import pages_of


@pytest.fixture
def staff(scene):
    commander, planner = (scene.admin.get(f"accounts/{each}/") for each in scene.accounts.values())
    # The second account works by its position, and not as a dispatcher.
    for each in scene.admin.all(f"memberships/?account={planner['id']}"):
        scene.admin.patch(f"memberships/{each['id']}/", role="member")
    scene.admin.post(f"incidents/{scene.id}/establish-command/", person=commander["person"])
    scene.add("appointments", position="planning_chief", person=planner["person"])
    return scene.open(**PHONE), scene.open("planning/", "second")


def test_a_period_goes_from_objectives_to_a_printed_plan(scene, staff):
    commander, planner = staff
    unit = scene.add("check-ins", name="Engine 1", kind="engine")["id"]
    led = {"leader_name": "José Núñez", "channel_name": "Tac 1"}
    scene.add("elements", position="division_supervisor", name="A", units=[unit], **led)

    act(planner, "Schedule a period", {"Ends": "0600", "Ends: date": from_now(days=2)[:10]})
    expect(panel(planner, "Meetings")).to_contain_text("Tactics meeting")
    with planner.expect_navigation():
        press(row(planner, "Period 2"), "Begin the plan")
    standing = planner.get_by_role("region", name="The plan")
    expect(standing).to_contain_text("No open objective is in effect")
    act(planner, "Propose objectives", {"Life safety": "Empty the school"})
    act(panel(commander, "Objectives"), "Concur")
    act(row(planner, "José Núñez"), "Edit", {"Work": "Hold Mill Road"})
    act(planner, "Add a medical service", {"Name": "General", "Kind": "Hospital"})
    # Someone else's edit does not disturb one that is half typed.
    press(panel(planner, "Safety message"), "Edit")
    enter(planner.locator("#dialog"), {"Safety message": "Drink water"})
    scene.admin.patch(f"action-plans/{scene.all('action-plans')[0]['id']}/", weather="Hot and dry")
    expect(panel(planner, "Emphasis")).to_contain_text("Hot and dry")
    press(planner.locator("#dialog"), "Save")
    expect(standing).to_contain_text("No gaps were found")

    commander.goto("/")
    go(commander, "Read the plan")
    act(commander.get_by_role("region", name="The plan"), "Approve")
    expect(standing).to_contain_text("and locked")
    expect(planner.get_by_role("button", name="Edit")).to_have_count(0)
    address = standing.get_by_role("link", name="Print", exact=True).get_attribute("href")
    printed = " ".join(pages_of(planner.request.get(address).body()))
    for words in ["Empty the school", "Hold Mill Road", "José Núñez", "Drink water", "Hot and dry"]:
        assert words in printed
    assert "DRAFT" not in printed


def test_a_crew_goes_from_surplus_to_home(scene, staff):
    commander, planner = staff
    scene.add("appointments", position="supply_unit_leader", name="Storekeeper")
    unit = scene.add("check-ins", name="Crew 7", occurred_at=from_now(hours=-15))["id"]
    go(planner, "Demobilization")
    act(row(planner, "13 days left"), "Surplus")
    release = {"Release at": "0600", "Release at: date": from_now(days=2)[:10]}
    act(row(planner, "It is on day 1"), "Plan release", release | {"Destination": "Station 7"})

    commander.goto("/")
    tap(row(panel(commander, "Waiting for you"), "Demobilization of Crew 7"), "Approve")
    going = panel(planner, "Planned releases")
    act(going, "Notified", {"Who was notified": "Its dispatcher"})
    expect(going.get_by_role("button", name="Departed")).to_have_count(0)
    act(going, "Sign off", {"Remarks": "Hose returned"})
    press(going, "Departed")
    expect(planner.locator("#dialog")).to_contain_text("no rest recorded in 15 hours")
    press(planner.locator("#dialog"), "Departed")
    expect(going).to_contain_text("Traveling")
    tap(going, "Home")
    expect(going).not_to_contain_text("Crew 7")
    assert scene.admin.get(f"check-ins/{unit}/")["status"] == "home"
