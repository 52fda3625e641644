"""The picture as a dashboard on a laptop."""

from playwright.sync_api import expect

from tests.browser.browsers import go, visit


def test_twenty_incidents_fit_a_laptop_and_stay_sorted_as_they_change(scene):
    for number in range(19):
        scene.admin.post("incidents/", name=f"Flood {number}", kind="flood", agency=scene.agency)
    page = scene.open(viewport={"width": 1366, "height": 768})
    visit(page, "/picture/")
    rows = page.locator(".incidents tbody")
    expect(rows).to_have_count(20)
    expect(rows.last).to_be_in_viewport(ratio=1)

    go(page, "Incident")
    scene.add("situation-reports", people_threatened=1200)
    expect(rows.last).to_contain_text("1,200 threatened")


def test_a_mayday_does_not_squeeze_the_walls_columns(scene):
    page = scene.open(viewport={"width": 1920, "height": 1080})
    visit(page, "/picture/wall/")
    situation = page.locator(".incidents thead .by-kind")
    before = situation.bounding_box()["width"]
    scene.add("emergencies", kind="mayday")
    bar = page.locator(".incidents p.emergency")
    expect(bar).to_be_visible()
    assert situation.bounding_box()["width"] == before
    assert bar.bounding_box()["width"] > 0.9 * page.locator(".incidents").bounding_box()["width"]
