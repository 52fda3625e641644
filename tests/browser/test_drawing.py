"""Drawing on an incident's map, and the layers of the picture."""

from itertools import combinations

from playwright.sync_api import expect

from tests.browser.browsers import click_corner, is_live, press, visit
from tests.browser.drawing_forms import type_points
from tests.support.client import box


def test_two_people_draw_one_perimeter_and_neither_drawing_is_lost(scene):
    page = scene.open("map/")
    dialog = page.locator("#dialog")
    press(page, "Draw the perimeter")
    expect(dialog).to_contain_text("Click each corner")
    for x, y in [(100, 60), (220, 60), (220, 160)]:
        click_corner(dialog, x, y)
    mine = dialog.locator("textarea").input_value()
    assert "Polygon" in mine

    page.reload()
    is_live(page)
    press(page, "Draw the perimeter")
    expect(dialog.locator("path.drawn")).to_be_visible()
    scene.add("perimeters", geometry=box(5, 5, 6, 6))
    expect(page.locator("#map .perimeter")).to_have_count(1)
    expect(dialog.locator("textarea")).to_have_value(mine)

    scene.browsers.expect_errors("409")
    dialog.locator(".buttons button").first.click()
    expect(dialog).to_contain_text("The dotted shape on the map")
    expect(dialog.locator("path.theirs")).to_have_count(1)
    press(dialog, "Keep mine")
    dialog.locator(".buttons button").first.click()
    expect(dialog.locator("form")).to_have_count(0)
    assert len(scene.all("perimeters")) == 2


def test_a_line_drawn_with_no_link_is_sent_later(scene):
    page = scene.open("map/")
    press(page, "Add a line")
    page.get_by_label("Type").select_option(label="Escape route")
    type_points(page, ["5.1, 5.1", "5.2, 5.2"])
    scene.browsers.expect_errors("net::ERR|WebSocket")
    page.context.set_offline(True)
    page.locator("#dialog .buttons button").first.click()
    expect(page.locator("#dialog form")).to_have_count(0)
    assert scene.all("map-features") == []
    page.context.set_offline(False)
    expect(page.locator("#map path.shape.green")).to_be_visible(timeout=20_000)


def test_layers_are_live_and_remembered_and_names_do_not_overlap(scene):
    scene.admin.patch(f"incidents/{scene.id}/", latitude=5.5, longitude=5.5)
    for name, east in [("Ridge Road Washout", 5.51), ("Far Creek", 6.5)]:
        scene.admin.post("incidents/", name=name, agency=scene.agency, latitude=5.5, longitude=east)
    board = scene.admin.post("boards/", scope=f"incident:{scene.id}", kind="shelters")["id"]
    page = scene.open()
    visit(page, "/picture/")
    names = page.locator("#map .leaflet-tooltip:not(.crowded)")
    expect(names).to_have_count(3)
    for a, b in combinations([each.bounding_box() for each in names.all()], 2):
        sides = [("x", "width"), ("y", "height")]
        assert any(a[at] + a[size] <= b[at] or b[at] + b[size] <= a[at] for at, size in sides)

    place = {"text": "Gym", "latitude": 5.5, "longitude": 6}
    scene.admin.post("board-rows/", board=board, cells={"name": "<b>Gym", "place": place})
    page.locator("#map .map-symbol").click()
    expect(page.locator(".leaflet-popup")).to_contain_text("<b>Gym")
    assert "/board-rows/" in page.locator(".leaflet-popup .actions a").get_attribute("href")
    page.locator("#map-key summary").click()
    page.get_by_label("Shelters").uncheck()
    expect(page.locator("#map .map-symbol")).to_have_count(0)
    page.reload()
    expect(page.locator("[data-layer=shelters]")).not_to_be_checked()
