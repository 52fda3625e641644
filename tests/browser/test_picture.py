"""The picture as a dashboard on a laptop."""

from playwright.sync_api import expect

from tests.browser.browsers import go, visit


def test_twenty_incidents_fit_a_laptop_and_stay_sorted_as_they_change(scene):
    admin = scene.admin
    county = admin.post("jurisdictions/", name="Yew County", code="YEW")["id"]
    eoc = admin.post("eocs/", name="Yew EOC", jurisdictions=[county])["id"]
    person = admin.get(f"accounts/{scene.accounts['first']}/")["person"]
    admin.post("eoc-members/", eoc=eoc, person=person, role="manager")
    admin.patch(scene.address[1:], origin=county)
    for number in range(19):
        flood = {"name": f"Flood {number}", "kind": "flood", "origin": county}
        admin.post("incidents/", agency=scene.agency, **flood)
    ranking = [each["id"] for each in admin.all(f"incidents/?agency={scene.agency}")]
    admin.post(f"eocs/{eoc}/set-priorities/", incidents=ranking, reason="As they came")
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
