"""From zones on a map to a resident's address lookup."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.browsers import PASSWORD, PHONE, act, go, is_live, panel, press, sign_in
from tests.browser.test_county_day import advance, count_clicks
from tests.browser.test_every_page import flaws_of
from tests.support.client import box
from tests.support.evacuation import POPULATIONS, zone_box
from tests.support.public_site import write_extract

MAX_CLICKS = 8


def prepare_county(admin):
    """Return a fire with a commander and a PIO, in a county that has four zones."""
    county = {"name": "Cedar County", "code": "99001", "kind": "county"}
    place = admin.post("jurisdictions/", boundary=box(-121, 40, -120, 41), **county)["id"]
    agency = admin.post("agencies/", name="Cedar Fire", code="CF")["id"]
    admin.post("authorities/", agency=agency, jurisdiction=place, discipline="fire")
    for n, (name, population) in enumerate(POPULATIONS.items()):
        admin.post("evacuation-zones/", name=name, geometry=zone_box(n), population=population)
    chief, pio = (admin.enroll(name, agency) for name in ("chief", "pio"))
    for each in (chief, pio):
        admin.post(f"accounts/{each.account}/set-password/", password=PASSWORD)
    chief.token = admin.post("tokens/", account=chief.account)["secret"]
    where = {"latitude": 40.23, "longitude": -120.56}
    fire = chief.post("incidents/", name="Mill Fire", agency=agency, **where)["id"]
    chief.post(f"incidents/{fire}/establish-command/")
    position = "public_information_officer"
    chief.post("appointments/", incident=fire, position=position, person=pio.person)
    return fire


def test_three_zones_are_ordered_out_in_eight_clicks(installation, admin, browsers, tmp_path):
    fire = prepare_county(admin)
    installation.run("import", "streets", write_extract(tmp_path)).check_returncode()
    pio, chief = browsers.open(installation.port), browsers.open(installation.port)
    counted = [count_clicks(each) for each in (pio, chief)]
    sign_in(pio, "pio", then=f"/incidents/{fire}/evacuation/")
    sign_in(chief, "chief")
    for clicks in counted:
        clicks.clear()

    for name in "AB":
        pio.locator(f"#zone-map [data-zone={name}]").click()
    pio.get_by_role("checkbox", name="C 45").check()
    expect(pio.locator("[data-selected]")).to_have_text("3 selected, with 1,545 people.")
    expect(pio.locator("#zone-map .selected")).to_have_count(3)
    assert flaws_of(pio) == []
    advance(pio, "Draft the notice")
    expect(panel(pio, "Translation")).to_contain_text("Salga de las Zonas A, B y C ahora.")
    assert admin.all("evacuation-zones/statuses/") == []

    go(chief, "Read and approve")
    act(chief, "Approve and publish")
    expect(pio.locator("h1")).to_contain_text("Published")
    assert 6 <= sum(map(sum, counted)) <= MAX_CLICKS

    resident = browsers.open(installation.port, java_script_enabled=False, **PHONE)
    requested = []
    resident.on("request", lambda request: requested.append(request.url))
    resident.goto("/public/")
    expect(resident.locator("main")).to_contain_text("Leave Zones A, B and C now.")
    resident.get_by_label("Enter your address").fill("200 Mill Rd")
    resident.get_by_role("button", name="Check").click()
    answer = resident.get_by_role("region", name="Evacuation order")
    expect(answer).to_contain_text(re.compile(r"200 Mill Road.*Zone: B.*Leave now", re.DOTALL))
    assert any(each.endswith("/map.svg") for each in requested)
    assert {urlsplit(each).netloc for each in requested} - {""} == {urlsplit(pio.url).netloc}
    assert ([e for e in requested if "Mill" in e], resident.context.cookies()) == ([], [])

    # axe needs a browser that runs scripts.
    checker = browsers.open(installation.port, **PHONE)
    checker.goto("/public/")
    assert flaws_of(checker) == []
    for address in ["7 Oak", "390 Mill Road"]:
        checker.get_by_label("Enter your address").fill(address)
        with checker.expect_navigation():
            press(checker, "Check")
        assert flaws_of(checker) == []

    go(chief, "Lift or change zones")
    expect(chief.locator("#zone-map .order")).to_have_count(3)
    press(chief, "Select its zones")
    expect(chief.locator("#zone-map .selected")).to_have_count(3)
    go(chief, "Overview")
    is_live(chief)
    expect(panel(chief, "People in evacuation zones")).to_contain_text("1,545")
