"""What every page has: its tabs, the search box and the Emergency button."""

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import DESKTOP, LINK_ERRORS, PHONE, enter, field, go, press, row, tap

SCREENS = {
    "small phone": {"viewport": {"width": 320, "height": 480}, "has_touch": True},
    "tablet": {"viewport": {"width": 800, "height": 600}, "has_touch": True},
    "desktop": DESKTOP,
}
# A toast lets clicks through, so a click alone would not show that it hides the button.
COVERS = """button => {
    const own = button.getBoundingClientRect();
    const floating = ".toast, :popover-open, .more[open] > div, .docked, #link-warning, "
        + "dialog[open]:not(#alarm), .bar :is(a, button, input, span)";
    const overlaps = ({ left, right, top, bottom }) =>
        left < own.right && right > own.left && top < own.bottom && bottom > own.top;
    return [...document.querySelectorAll(floating)]
        .filter((each) => each.checkVisibility() && overlaps(each.getBoundingClientRect()))
        .map((each) => each.outerHTML.slice(0, 80));
}"""


def assert_within_reach(page):
    button = page.get_by_role("button", name="Emergency", exact=True).last
    expect(button).to_be_in_viewport(ratio=1)
    assert button.evaluate(COVERS) == []
    button.click(trial=True)
    return button


@pytest.mark.parametrize("screen", SCREENS)
def test_nothing_covers_the_emergency_button(scene, screen):
    scene.add("log-entries", text="Levee holding")
    page = scene.open("log/", **SCREENS[screen])
    page.locator("#more-tabs > summary").click()
    assert_within_reach(page)
    if screen != "desktop":
        press(page, "Menu")
        assert_within_reach(page)
        page.keyboard.press("Escape")

    entry = page.locator("li.written", has_text="Levee holding")
    press(entry, "Amend")
    enter(page.locator("#dialog"), {"Reason": "Misheard"})
    assert_within_reach(page).click()
    tap(page, "Emergency traffic")
    assert len(scene.all("emergencies")) == 1
    press(entry, "Amend")
    expect(field(page.locator("#dialog"), "Reason")).to_have_value("Misheard")
    press(page.locator("#dialog"), "Close")

    scene.add("emergencies", kind="emergency_traffic")
    expect(page.locator("#alarm")).to_be_visible()
    assert_within_reach(page).click()
    press(page, "Go back")
    tap(page.locator("#alarm"), "Acknowledge")
    # If the link were cut sooner, the acknowledgment would wait with the entries.
    expect(page.locator("#alarm")).to_be_hidden()
    expect(page.locator("#unsent li").filter(has_text="cknowledge")).to_have_count(0)

    scene.browsers.expect_errors(LINK_ERRORS)
    scene.link.set("cut")
    expect(page.locator("#link-warning")).to_be_visible()
    for _ in range(3):
        press(page, "Amend")
        page.locator("main form.form textarea").first.fill("Water is rising")
        page.locator("main form.form .buttons button").first.click()
    # The three entries, and the draft of the amendment.
    expect(page.locator("#unsent li")).to_have_count(4)
    expect(page.locator(".toast.bad").first).to_be_visible()
    assert_within_reach(page)


def test_a_phone_has_one_row_of_tabs_at_the_bottom_and_finds_a_unit(scene):
    scene.add("check-ins", name="Peña Boat")
    page = scene.open(**PHONE)
    bar = page.get_by_role("navigation", name="This incident")
    box = bar.bounding_box()
    assert (box["y"] + box["height"], box["height"] < 60) == (PHONE["viewport"]["height"], True)
    go(page, "Chart")
    expect(bar.locator("summary")).to_contain_text("Chart")

    enter(page, {"Search MACS": "pena"})
    field(page, "Search MACS").press("Enter")
    expect(page.get_by_role("navigation", name="Sections")).to_be_in_viewport()
    go(page, "Peña Boat")
    expect(row(page, "Peña Boat")).to_be_in_viewport()
