"""The place field and the map for closing a road, on streets that were really loaded."""

import pytest
from playwright.sync_api import expect

from tests.browser import closure_forms
from tests.browser.browsers import act, enter, field, press, row, visit
from tests.support.harbor_town import at, write_town


@pytest.fixture(scope="module", autouse=True)
def _streets(installation, admin):
    loaded = installation.run("import", "streets", write_town(installation.folder / "town.osm"))
    assert loaded.returncode == 0, loaded.stderr


def placed(scene):
    incident = scene.admin.get(f"incidents/{scene.id}/")
    return incident["location"], {name: incident[name] for name in ("latitude", "longitude")}


def save(dialog):
    dialog.locator(".buttons button").first.click()
    expect(dialog.locator("form")).to_have_count(0)


def test_a_place_is_typed_chosen_tapped_or_sensed(scene):
    page = scene.open(geolocation=at(3, 4), permissions=["geolocation"])
    dialog = page.locator("#dialog")

    def edit():
        press(page.locator(".actions", has_text="Amend"), "Edit")
        return field(dialog, "Location")

    edit().fill("10 main st")
    dialog.get_by_role("option", name="Birch Falls").click()
    expect(dialog).to_contain_text("Pinned at 0.70010, 0.70500")
    save(dialog)
    assert placed(scene) == ("10 Main Street", at(205, 200.1))

    edit().fill("39.28, 76.59")
    expect(dialog.get_by_role("option", name="76.59000")).to_have_count(2)
    expect(dialog).not_to_contain_text("Pinned at 39")
    dialog.get_by_role("option", name="western longitude").click()
    expect(dialog).to_contain_text("Pinned at 39.28000, -76.59000")

    field(dialog, "Location").fill("Behind the old quarry")
    expect(dialog).to_contain_text("No place matches")
    field(dialog, "Location").fill("Pratt & Light")
    expect(dialog).to_contain_text("Pinned at 0.51000, 0.51800")
    field(dialog, "Location").press("Escape")
    press(dialog, "Pick on the map")
    dialog.locator(".map.leaflet-container").click(position={"x": 100, "y": 100})
    save(dialog)
    words, point = placed(scene)
    assert words == "Pratt & Light"
    assert 0.51 < point["longitude"] < 0.518

    edit()
    press(dialog, "Use my position")
    expect(dialog).to_contain_text("Pinned at 0.50400, 0.50300")
    save(dialog)
    assert placed(scene) == ("Pratt & Light", at(3, 4))

    edit()
    press(dialog, "Remove pin")
    save(dialog)
    assert placed(scene) == ("Pratt & Light", {"latitude": None, "longitude": None})


def test_a_station_keeps_only_its_point(scene):
    scene.admin.patch(f"accounts/{scene.accounts['first']}/", is_admin=True)
    page = scene.open()
    visit(page, f"/agencies/{scene.agency}/")
    press(page, "Add a unit")
    dialog = page.locator("#dialog")
    enter(dialog, {"Call sign": "Engine 9", "Kind": "Engine", "Station": "Somewhere"})
    dialog.locator(".buttons button").first.click()
    expect(dialog).to_contain_text("Choose a suggestion")
    enter(dialog, {"Station": "100 Pratt St"})
    field(dialog, "Station").press("Enter")
    expect(dialog.locator("form")).to_have_count(0)
    [unit] = scene.admin.all(f"resources/?agency={scene.agency}")
    assert unit | at(8, 10.1) == unit
    closure_forms.send_all(page, scene.admin, scene.agency)


def test_two_taps_close_a_road(scene):
    scene.admin.patch(f"incidents/{scene.id}/", **at(13, 10))
    page = scene.open("roads/")
    press(page, "Close a road")
    dialog = page.locator("#dialog")
    shown = dialog.locator(".map.leaflet-container")
    size = shown.bounding_box()
    for offset in (-60, 60):
        shown.click(position={"x": size["width"] / 2 + offset, "y": size["height"] / 2})
    expect(dialog).to_contain_text("This closes Pratt Street.")
    expect(dialog.locator(".closed-road")).to_have_count(1)
    enter(dialog, {"Why it is closed": "Water main break"})
    save(dialog)
    expect(row(page, "Pratt Street")).to_contain_text("Water main break")
    expect(page.locator("#closure-map .closed-road")).to_have_count(1)
    act(row(page, "Pratt Street"), "Reopen")
    expect(page.locator("#closure-map .closed-road")).to_have_count(0)
