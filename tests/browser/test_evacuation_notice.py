import re

from playwright.sync_api import expect

from tests.browser.browsers import PHONE, WHY, act, enter, field, go, press, row, tap, visit
from tests.browser.demo import Demo
from tests.browser.test_every_page import flaws_of


def approve(commanders, headline):
    for page in commanders:
        visit(page, "/")
        with page.expect_navigation():
            row(page, headline).get_by_role("link", name="Read and approve").click()
        press(page, "Approve")
        for seen in ["Salga de Otter Flat", "square miles"]:
            expect(page.locator("#dialog")).to_contain_text(seen)
        assert flaws_of(page) == []
        press(page.locator("#dialog"), "Approve")
        expect(page.locator("#dialog")).to_be_hidden()


def draw_the_alert(page):
    press(page, "Make it an alert")
    dialog = page.locator("#dialog")
    expect(dialog.locator(".map .boundary").first).to_be_attached()
    for x, y in [(150, 60), (300, 60), (20, 200), (300, 160), (150, 160)]:
        dialog.locator(".map").click(position={"x": x, "y": y})
        if x == 20:
            press(dialog, "Undo last point")
    expect(field(dialog, "Boundary points")).to_have_value(
        re.compile(r"^(40\.\d+, -1\d\d\.\d+\n?){4}$")
    )
    short = field(dialog, "Short text for phones").input_value()
    enter(dialog, {"Short text for phones": "x" * 91})
    expect(dialog).to_contain_text("91 of 90")
    words = {"Short text for phones": short, "Area description": "Otter Flat"}
    enter(dialog, words | {"Wireless alert category": "Imminent Threat"})
    assert flaws_of(page) == []
    press(dialog, "Save a new version")
    expect(page.get_by_role("group", name="As a phone would show it")).to_contain_text("Salga de")


def test_a_notice_in_two_languages_is_approved_published_corrected_and_canceled(
    installation, browsers
):
    demo = Demo(installation)
    pio = demo.open(browsers, "pio")
    commanders = [demo.open(browsers, name, **PHONE) for name in ["commander", "commander2"]]
    public = browsers.open(demo.port, java_script_enabled=False, locale="es-MX", **PHONE)

    def shown():
        public.goto("/public/exercise/")
        return public.locator("main")

    go(pio, "JIC")
    act(row(pio, "Draft a release"), "Use a template", {"Template": "Evacuation order"})
    blanks = {"Area": "Otter Flat", "Route": "Elm Road", "Shelter": "Millbrook School"}
    act(pio, "Fill in the blanks", blanks)
    draw_the_alert(pio)
    tap(pio, "Ask for approval")
    approve(commanders[:1], "Otter Flat")
    expect(pio.get_by_role("button", name="Publish", exact=True)).to_have_count(0)
    approve(commanders[1:], "Otter Flat")
    expect(shown()).not_to_contain_text("Otter Flat")
    act(pio, "Publish")
    expect(shown()).to_contain_text("Vaya por Elm Road")
    public.get_by_role("link", name="English").click()
    expect(public.locator("main")).to_contain_text("Use Elm Road")

    with pio.expect_navigation():
        press(pio, "Draft a correction")
    act(pio, "Edit", {"Text": "Leave Otter Flat now. Go by Oak Road."})
    expect(pio.get_by_role("region", name="Checks")).to_contain_text("The original has changed")
    act(pio, "Edit translation", {"Text": "Salga de Otter Flat ahora. Vaya por Oak Road."})
    expect(pio.get_by_role("region", name="Checks")).not_to_contain_text("The original has changed")
    tap(pio, "Ask for approval")
    approve(commanders, "Otter Flat")
    act(pio, "Publish")
    expect(shown()).to_contain_text(re.compile("Corrección.*Oak Road", re.DOTALL))
    expect(shown()).not_to_contain_text("Elm Road")

    act(pio, "Retract", WHY)
    expect(shown()).to_contain_text("Retirado")
    expect(shown()).not_to_contain_text("Otter Flat")
    sent = [each["message_type"] for each in demo.admin.all("alert-messages/")]
    assert sent[-3:] == ["Alert", "Update", "Cancel"]
