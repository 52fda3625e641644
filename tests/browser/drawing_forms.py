"""The forms of an incident's map, sent with no pointer on the map, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import act, enter, field, press, row, visit

TRIANGLE = ["5.1, 5.1", "5.1, 5.2", "5.2, 5.2"]


def type_points(page, points):
    dialog = page.locator("#dialog")
    expect(dialog.locator("[data-hint]")).not_to_be_empty()
    dialog.get_by_text("Or enter its points one by one").click()
    for point in points:
        field(dialog, "Next point").fill(point)
        field(dialog, "Next point").press("Enter")
        expect(field(dialog, "Next point")).to_have_value("")


def draw(within, button, points, values=None):
    page = getattr(within, "page", within)
    dialog = page.locator("#dialog")
    press(within, button)
    type_points(page, points)
    enter(dialog, values or {})
    dialog.locator(".buttons button").first.click()
    expect(dialog.locator("form")).to_have_count(0)


def send_all(page, admin, agency):
    fire = admin.post("incidents/", name="Butte", agency=agency)["id"]
    admin.post(f"incidents/{fire}/establish-command/", name="Ida Voss", agency=agency)
    admin.post("elements/", incident=fire, position="division_supervisor", name="B")
    admin.post("hazards/", incident=fire, description="Snag")
    visit(page, f"/incidents/{fire}/map/")
    draw(page, "Draw the perimeter", TRIANGLE)
    draw(page, "Add a division", TRIANGLE, {"Name": "A"})
    draw(row(page, "Division A"), "Area", ["5.2, 5.1"])
    draw(row(page, "Division B"), "Break", TRIANGLE[:2])
    draw(page, "Add a line", TRIANGLE, {"Type": "Planned line"})
    draw(row(page, "Planned line"), "Edit", ["5.3, 5.3"])
    draw(page, "Add an area", TRIANGLE, {"Type": "Hot zone"})
    act(row(page, "Hot zone"), "Edit", {"Name": "Tank farm"})
    act(page, "Add a facility", {"Type": "Helibase", "Location": "5.12, 5.22"})
    act(row(page, "Helibase"), "Move", {"Location": "5.14, 5.24"})
    act(row(page, "Command post"), "Place", {"Command post": "Barn (5.08, 5.08)"})
    act(row(page, "Snag"), "Place", {"Place": "5.16, 5.12"})
    act(page, "Add a point", {"Type": "Water source", "Location": "5.2, 5.05"})
    act(row(page, "Water source"), "Edit", {"Name": "Pond"})
    legend = page.get_by_role("list", name="Legend").get_by_role("listitem")
    expect(page.locator("#map .map-symbol[title^=Pond]")).to_be_visible()
    for entry in ["Perimeter", "Planned line", "Hot zone", "Helibase", "Water source"]:
        expect(legend.filter(has_text=entry)).to_have_count(1)
    act(row(page, "Pond"), "Remove")
    expect(legend.filter(has_text="Water source")).to_have_count(0)
