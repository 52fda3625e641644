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
