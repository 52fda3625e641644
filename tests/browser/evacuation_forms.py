"""The forms of evacuation zones, for test_every_form."""

import json

from playwright.sync_api import expect

from tests.browser.browsers import (
    WHY,
    act,
    click_corner,
    enter,
    go,
    is_live,
    press,
    row,
    tap,
    visit,
)
from tests.support.client import box


def send_all(page, admin, agency):
    admin.post(f"agencies/{agency}/allow-publishing/")
    visit(page, "/evacuation-zones/")
    draw_a_zone(page, admin)
    # These lie in no jurisdiction, so no EOC has to approve.
    yard = admin.post("evacuation-zones/", name="Yard", geometry=box(30, 30, 30.1, 30.1))["id"]
    ordered, sheltered = (open_and_command(page, name) for name in ("Brush fire", "Gas leak"))

    visit(page, ordered)
    set_status(page, "Evacuation warning")
    stale = page.url
    visit(page, ordered)
    set_status(page, "Evacuation order")
    act(page, "Approve and publish")
    expect(page.locator("h1")).to_contain_text("Published")
    visit(page, stale)
    with page.expect_navigation():
        tap(page, "Draft again")
    is_live(page)
    act(page.locator(".heading"), "Discard")

    visit(page, sheltered)
    expect(row(page, "Evacuation order for Yard")).to_contain_text("From another incident")
    set_status(page, "Shelter in place")
    act(page, "Override the conflict", {"Why it cannot wait": "Gas on the road"})
    act(page, "Approve and publish")
    expect(page.locator("h1")).to_contain_text("Published")
    [shown] = [each for each in admin.all("evacuation-zones/statuses/") if each["id"] == yard]
    assert shown["status"] == "shelter_in_place"


def draw_a_zone(page, admin):
    press(page, "Draw a zone")
    dialog = page.locator("#dialog")
    enter(dialog, {"Zone name": "Sketch", "Population": "1,200"})
    expect(dialog.get_by_text("Click each corner")).to_be_visible()
    for n, (x, y) in enumerate([(120, 60), (300, 60), (300, 200), (200, 240), (120, 200)], start=1):
        click_corner(dialog, x, y)
        expect(dialog.locator(".handle")).to_have_count(n)
    press(dialog, "Undo last point")
    press(dialog, "Add the zone")
    expect(row(page, "Sketch")).to_contain_text("1,200 people")
    [drawn] = admin.all("evacuation-zones/?search=Sketch")
    assert len(drawn["geometry"]["coordinates"][0]) == 5

    press(row(page, "Sketch"), "Edit")
    dialog.locator(".handle").first.drag_to(
        dialog.locator(".map"), target_position={"x": 70, "y": 20}
    )
    moved = json.loads(dialog.locator("textarea[name=geometry]").input_value())
    assert moved != drawn["geometry"]
    press(dialog, "Save")
    expect(dialog).to_be_hidden()
    assert admin.get(f"evacuation-zones/{drawn['id']}/")["geometry"] == moved
    act(row(page, "Sketch"), "Strike", WHY)


def open_and_command(page, name):
    go(page, "Home")
    act(page, "Open an incident", {"Incident name": name})
    act(page, "Take command")
    return f"{page.url}evacuation/"


def set_status(page, status):
    page.get_by_role("checkbox", name="Yard").check()
    page.get_by_role("radio", name=status).check()
    with page.expect_navigation():
        press(page, "Draft the notice")
    is_live(page)
