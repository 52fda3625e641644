"""In the demo's area command: from a request, through the recommendation, to check-in."""

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import PHONE, act, go, press, row, send_on_page, tap, visit
from tests.browser.demo import Demo


@pytest.fixture(scope="module")
def demo(installation):
    return Demo(installation)


def line(page, words):
    return page.locator("[data-request]", has_text=words)


def test_from_request_to_check_in(demo, browsers):
    commander, chief = demo.open(browsers, "commander", **PHONE), demo.open(browsers, "area")
    visit(chief, f"/coordination/{demo.first('area-commands')}/recommendation/")
    expect(line(chief, "2 unmet")).to_contain_text("Quarry Fire")
    go(chief, "Try Quarry Fire higher")
    expect(line(chief, "Canyon Fire EXERCISE R-1")).to_contain_text("1 unmet")
    go(chief, "Reset the order")

    visit(commander, f"/incidents/{demo.ridge}/requests/")
    urgent = {"Kind": "Helicopter", "Minimum type": "1", "Urgency": "Urgent", "Purpose": "A rescue"}
    send_on_page(commander, "Request resources", urgent)
    expect(row(commander, "A rescue")).to_contain_text("Needs approval")

    expect(chief.locator(".notice[role=status]")).to_contain_text("Ridge Fire now needs R-3")
    browsers.expect_errors("status of 409")
    press(chief, "Approve the plan")
    expect(chief.locator("[data-form-problem]")).to_contain_text("Ridge Fire now needs R-3")
    with chief.expect_navigation():
        press(chief, "Recalculate")
    rescue = line(chief, "Ridge Fire EXERCISE R-3")
    expect(rescue).to_contain_text("Helicopter 301 is")
    rescue.get_by_role("textbox").fill("75")
    line(chief, "Canyon Fire EXERCISE R-2").get_by_role("combobox").select_option(label="Send none")
    with chief.expect_navigation():
        press(chief, "Recalculate")
    expect(rescue).to_contain_text("75 minutes away, as you entered")
    expect(line(chief, "Canyon Fire EXERCISE R-2")).to_contain_text("1 is excluded")
    with chief.expect_navigation():
        press(chief, "Approve the plan")
    expect(row(chief, "Strike Team 1250")).to_contain_text("Committed")

    lender = demo.open(browsers, "lender", **PHONE)
    act(row(lender, "Helicopter 301"), "Commit")
    expect(row(commander, "Helicopter 301")).to_contain_text("Committed")
    go(commander, "Resources")
    tap(row(commander, "Helicopter 301"), "Arrived")
    expect(chief.locator("#part-requests-list > ul > li", has_text="A rescue")).to_contain_text(
        "All arrived"
    )
    [stay] = demo.admin.all("check-ins/?search=Helicopter+301")
    assert (stay["status"], stay["location"]) == ("available", "Millbrook Fairgrounds")
