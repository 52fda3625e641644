from playwright.sync_api import expect

from tests.browser.browsers import PHONE, act, enter, field, go, press, row, visit
from tests.browser.demo import Demo
from tests.browser.test_every_page import flaws_of


def test_each_blank_has_its_control_and_a_refused_value_is_carried_to_a_draft(
    installation, browsers
):
    browsers.expect_errors("status of 409")
    demo = Demo(installation)
    pio = demo.open(browsers, "pio")
    dialog = pio.locator("#dialog")
    go(pio, "JIC")
    as_template = {"Save as a template that command can approve in advance": True}
    act(
        row(pio, "Draft a release"),
        "Use a template",
        {"Template": "Shelter in place"} | as_template,
    )
    act(pio, "Edit", {"Text": "Stay in {{area}} until {{ends:time}}. Call {{line:phone}}."})
    act(pio, "Edit translation", {"Text": "Quédese en {{area}} hasta {{ends}}."})
    for name in ("commander", "commander2"):
        page = demo.open(browsers, name, **PHONE)
        visit(page, pio.url)
        press(page, "Approve")
        expect(page.locator("#dialog")).to_contain_text("Ends: Time")
        press(page.locator("#dialog"), "Approve")
        expect(page.locator("#dialog")).to_be_hidden()

    press(pio, "Issue now")
    expect(field(dialog, "Line")).to_have_attribute("type", "tel")
    values = {"Area": "Zone 4 only", "Ends": "2030-01-07T18:00", "Line": "211"}
    enter(dialog, values | {"Area in Español, if different": "solo la Zona 4"})
    assert flaws_of(pio) == []
    press(dialog, "Issue now")
    expect(dialog.locator(".blank").first).to_contain_text("Area takes only a place's name")
    press(dialog, "Draft from this template")
    expect(dialog).to_contain_text("New release from")
    expect(field(dialog, "Area")).to_have_value("Zone 4 only")
    with pio.expect_navigation():
        press(dialog, "Draft from this template")
    expect(pio.locator("main")).to_contain_text("Stay in Zone 4 only until Jan 7, 2030, 18:00")
    expect(pio.locator("main")).to_contain_text("Quédese en solo la Zona 4 hasta 2030-01-07 18:00")
