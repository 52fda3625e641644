"""A county's first day, from an empty installation and with default values only."""

import re

from playwright.sync_api import expect

from tests.browser.browsers import (
    PASSWORD,
    PHONE,
    act,
    enter,
    go,
    is_live,
    panel,
    press,
    row,
    send_on_page,
    sign_in,
    tap,
)
from tests.browser.test_every_page import flaws_of

NEW_PASSWORD = {"Password": PASSWORD, "Password again": PASSWORD}
COLLEAGUES = """Name\tEmail\tRole\tAgency
Ana Ruiz\tana@example.org\tPIO\t
Bo Lee\tbo@example.org\tLiaison officer\t
Cy Poe\tcy@example.org\tEOC staff\tPublic Works
Di Wu\tdi@example.org\tDispatcher\tSheriff
Ed Oak\ted@example.org\tExecutive\tFire
Flo Ash\tflo@example.org\t\tHealth"""
INCIDENTS = {
    "Onion Creek flood": "Flood",
    "Rail yard spill": "Hazardous materials",
    "Cedar Ridge fire": "Wildland fire",
}
# Moving between text fields is not counted, because the Tab key does it.
COUNT_CLICKS = """
addEventListener("click", ({ isTrusted }) => isTrusted && countClicks(1), true);
addEventListener("change", ({ target }) => target.matches("select") && countClicks(2), true);
"""


def count_clicks(page):
    """Return a list that grows with each click in this browser. Using a menu takes two."""
    clicks = []
    page.context.expose_function("countClicks", clicks.append)
    page.context.add_init_script(COUNT_CLICKS)
    return clicks


def advance(page, button):
    with page.expect_navigation():
        press(page, button)
    is_live(page)


def set_up(page, first_link):
    """Return the invitation links, by name."""
    page.goto(first_link)
    enter(page, {"Your name": "Max Hill", "Username": "manager", **NEW_PASSWORD})
    advance(page, "Create the administrator")
    for values, button in [
        ({"County": ["Travis County, Texas"]}, "Continue"),
        ({}, "Continue"),
        ({}, "Continue"),
        ({"Colleagues": COLLEAGUES}, "Make invitations"),
    ]:
        enter(page, values)
        assert flaws_of(page) == []
        advance(page, button)
    assert flaws_of(page) == []
    press(page, "Copy all links")
    expect(page.locator("#toasts")).to_have_text("Copied")
    cards = page.locator(".invitation").all()
    links = {c.locator("h2").inner_text(): c.locator(".address").inner_text() for c in cards}
    go(page, "Finish")
    return links


def join(page, link, username):
    page.goto(link)
    enter(page, {"Username": username, **NEW_PASSWORD})
    advance(page, "Create my account")
    return page


def test_a_county_goes_from_an_empty_install_to_an_approved_evacuation(installation, browsers):
    installation.serve()
    manager = browsers.open(installation.port)
    clicks = count_clicks(manager)
    links = set_up(manager, re.search(r"http\S+/setup/\S+", installation.printed).group())
    assert len(links) == 6
    assert 5 <= sum(clicks) <= 20

    for name, kind in INCIDENTS.items():
        go(manager, "Home")
        act(manager, "Open an incident", {"Incident name": name, "Kind": kind})
        act(manager, "Take command")
        expect(row(manager, "Incident commander")).to_contain_text(re.compile(r":\d\d C[SD]T"))
    go(manager, "EOC picture", "Travis County EOC")
    for name in INCIDENTS:
        expect(row(manager.locator("main"), name).first).to_be_visible()

    liaison = join(browsers.open(installation.port, **PHONE), links["Bo Lee"], "bo")
    with liaison.expect_navigation():
        row(liaison, "Onion Creek flood").get_by_role("link", name="Liaison desk").click()
    is_live(liaison)
    for agency, name in [(["Travis County Public Works"], "Gil Fox"), ("Red Cross", "Hal Day")]:
        values = {"Agency": agency, "Representative's name": name}
        send_on_page(liaison, "Check in a representative", values)
        expect(liaison.get_by_role("region", name="Present", exact=True)).to_contain_text(name)

    join(browsers.open(installation.port), links["Ana Ruiz"], "ana").close()
    pio = browsers.open(installation.port)
    clicks = count_clicks(pio)
    sign_in(pio, "ana")
    blanks = {"Area": "Onion Creek", "Route": "Elm Road", "Shelter": "Akins High School"}
    act(row(panel(pio, "Your incidents"), "Onion Creek flood"), "Evacuation notice", blanks)
    tap(pio, "Ask for approval")
    assert 3 <= sum(clicks) <= 6

    go(manager, "Home", "Read and approve")
    act(manager, "Approve")
    act(pio, "Publish")
    public = browsers.open(installation.port, java_script_enabled=False)
    public.goto("/public/")
    expect(public.locator("article")).to_contain_text("Leave Onion Creek now.")
