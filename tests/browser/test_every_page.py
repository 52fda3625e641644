"""Every page of the demo, on a phone and on a desktop, light and dark."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from console.urls import pages
from tests.browser.browsers import DESKTOP, PHONE, is_live, press, visit
from tests.browser.demo import Demo

LOOKS = {
    "phone, dark": PHONE | {"color_scheme": "dark"},
    "desktop, light": DESKTOP | {"color_scheme": "light"},
}
ON_THE_FIREGROUND = {"command", "board", "chart", "safety", "casualties"}
# Hostile to a layout: nowhere to break, and markup if it were not escaped.
AWKWARD = "<img src=x onerror=alert(1)>" + "W" * 120


class AwkwardDemo(Demo):
    def __init__(self, installation):
        super().__init__(installation)
        admin = self.admin
        agency = admin.post("agencies/", name=AWKWARD, code="AWKWARD")["id"]
        admin.post("incidents/", name=AWKWARD, agency=agency, latitude=40.3, longitude=-120.3)
        for route, body in {
            "representatives": {"agency": agency, "name": AWKWARD, "constraints": AWKWARD},
            "check-ins": {"agency": agency, "name": AWKWARD},
            "resource-requests": {"kind": "boat", "purpose": AWKWARD},
            "log-entries": {"text": AWKWARD},
            "releases": {"title": AWKWARD, "body": AWKWARD},
        }.items():
            admin.post(f"{route}/", incident=self.ridge, **body)
        unit = admin.post("check-ins/", incident=self.mill, name=AWKWARD)["id"]
        admin.post("orders/", check_in=unit, task=AWKWARD)
        for route, body in {
            "elements": {"position": "group_supervisor", "name": AWKWARD[:90], "units": [unit]},
            "hazards": {"description": AWKWARD},
            "hospitals": {"name": AWKWARD},
            "roll-calls": {},
        }.items():
            admin.post(f"{route}/", incident=self.mill, **body)

    def addresses(self):
        ids = {
            "incidents": self.ridge,
            "coordination": self.first("area-commands"),
            "requests": self.first("resource-requests", "Cots"),
            "setup": self.first("eocs"),
            "posters": self.first("arrival-links"),
            "releases": self.first("releases", "Evacuation order"),
            "agencies": self.first("agencies", "Millbrook Fire"),
        }
        for route, _, name in pages:
            kind = route.partition("/")[0]
            if "<uuid:id>" in route:
                record = self.mill if name in ON_THE_FIREGROUND else ids.get(kind)
                route = route.replace("<uuid:id>", record or self.first(kind))
            yield f"/{route}"


@pytest.fixture(scope="module")
def demo(installation):
    return AwkwardDemo(installation)


def flaws_of(page):
    found = Axe().run(page).response["violations"]
    flaws = [
        f"{page.url}: {each['id']} at {each['nodes'][0]['html'][:150]}"
        for each in found
        if each["impact"] in {"serious", "critical"}
    ]
    scrolls = "node => node.scrollWidth > node.clientWidth"
    if any(each.evaluate(scrolls) for each in page.locator("html, dialog[open]").all()):
        flaws.append(f"{page.url} scrolls sideways")
    if page.locator("img[src=x], script:not([src])").count():
        flaws.append(f"{page.url} has markup that should be text")
    return flaws


@pytest.mark.parametrize("look", LOOKS)
def test_every_page_is_accessible_fits_and_is_marked_as_an_exercise(demo, browsers, look):
    page, flaws = demo.open(browsers, "admin", **LOOKS[look]), []
    for address in demo.addresses():
        visit(page, address)
        expect(page.locator(".top .exercise")).to_be_in_viewport()
        flaws += flaws_of(page)
    assert flaws == []


@pytest.mark.parametrize("look", LOOKS)
def test_dialogs_and_pages_without_a_sign_in_are_too(demo, browsers, look):
    page, flaws = demo.open(browsers, "commander2", **LOOKS[look]), []
    flaws += flaws_of(page)
    visit(page, f"/incidents/{demo.ridge}/")
    page.get_by_text("agencies have no representative").click()
    for button in ["Check in a representative", "Propose objectives", "Appoint"]:
        press(page, button)
        for name in page.locator("#dialog").get_by_role("combobox", name="Person").all():
            name.fill("a")
            expect(page.get_by_role("listbox")).to_be_visible()
        expect(page.locator("#dialog .exercise")).to_be_visible()
        flaws += flaws_of(page)
        page.locator("#dialog").evaluate("dialog => dialog.close()")

    secret = demo.admin.post("arrival-links/", incident=demo.ridge)["secret"]
    invited = demo.admin.post("invitations/", agency=demo.first("agencies"), name=AWKWARD)["secret"]
    visitor = browsers.open(demo.port, **LOOKS[look])
    for address in ["/", f"/arrive/{secret}/", f"/join/{invited}/", "/public/exercise/"]:
        visitor.goto(address)
        expect(visitor.locator(".exercise")).to_be_visible()
        flaws += flaws_of(visitor)
    assert flaws == []


@pytest.mark.parametrize("look", LOOKS)
def test_sheets_the_emergency_menu_and_the_alarm_are_too(demo, browsers, look):
    page, flaws = demo.open(browsers, "chief", **LOOKS[look]), []
    for tab, button in [("board", "Actions for Engine 31"), ("chart", "Division 2")]:
        visit(page, f"/incidents/{demo.mill}/{tab}/")
        page.get_by_role("button", name=button).click()
        expect(page.locator("#dialog .exercise")).to_be_visible()
        flaws += flaws_of(page)
        press(page.locator("#dialog"), "Close")
    press(page, "Emergency")
    flaws += flaws_of(page)
    sent = demo.admin.post(
        "emergencies/", incident=demo.mill, kind="emergency_traffic", message=AWKWARD
    )
    expect(page.locator("#alarm .exercise")).to_be_visible()
    flaws += flaws_of(page)
    demo.admin.post(f"emergencies/{sent['id']}/end/", reason="A test")
    expect(page.locator("#alarm")).to_have_count(0)
    assert flaws == []


def test_the_check_for_flaws_finds_planted_ones(demo, browsers):
    page = demo.open(browsers, "eoc", **PHONE)
    page.locator("main").evaluate("""main => {
        main.append(document.createElement("button"));
        main.style.width = "500px";
    }""")
    assert [flaw.split()[1] for flaw in flaws_of(page)] == ["button-name", "scrolls"]


def test_the_picture_follows_the_eocs_ranking_on_its_table_its_map_and_its_wall(demo, browsers):
    page = demo.open(browsers, "eoc")
    visit(page, "/picture/")
    wall = page.context.new_page()
    wall.goto("/picture/wall/")
    is_live(wall)
    expect(page.locator("#map .boundary")).to_have_count(2)
    expect(page.locator("#map .perimeter")).to_have_count(3)
    expect(page.locator("#map .alert-area")).to_have_count(1)
    expect(page.locator(".card").first).to_contain_text(re.compile(r"in 1[12] h \d\d min"))

    press(page, "Set priorities")
    for _ in range(5):
        press(page, "Move Quarry Fire (exercise) up")
    page.get_by_label("Reason").fill("The quarry stores explosives")
    press(page.locator("#dialog"), "Set priorities")

    for screen in (page, wall):
        expect(screen.locator(".incidents tbody th")).to_contain_text(
            ["Quarry", "Ridge", "Mill", "Willow", "Canyon", "Southside", "Depot"]
        )
        expect(screen.locator("#map .pin[title^=Quarry]")).to_have_text("1")
