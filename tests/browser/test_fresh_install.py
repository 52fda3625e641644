import re

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import (
    PASSWORD,
    PHONE,
    act,
    enter,
    is_live,
    press,
    reveal_link,
    row,
    secret_shown,
)

NEW_PASSWORD = {"Password": PASSWORD, "Password again": PASSWORD}


def follow(page, name):
    reveal_link(page, name).click()


@pytest.mark.quick
def test_a_fresh_install_reaches_a_published_release_by_browser_alone(installation, browsers):
    installation.serve()
    chief = browsers.open(installation.port)
    chief.goto(re.search(r"http\S+/setup/\S+", installation.printed).group())
    enter(chief, {"Your name": "Fire chief", "Username": "chief", **NEW_PASSWORD})
    press(chief, "Create the administrator")
    follow(chief, "add just its own agency")
    agency = {"Agency name": "Alder Fire", "Short code": "af", "Time zone": "America/Chicago"}
    enter(chief, agency)
    press(chief, "Add the agency")
    is_live(chief)
    enter(chief, {"Incident name": "Mill Fire"})
    press(chief, "Open an incident")
    act(chief, "Take command", {"Command post": "Fairgrounds"})
    expect(row(chief, "Incident commander")).to_contain_text(re.compile(r"\d\d:\d\d C[SD]T"))
    incident = chief.url

    follow(chief, "Administration")
    follow(chief, "Alder Fire")
    act(chief, "Invite someone", {"Their name": "Press officer"})
    pio = browsers.open(installation.port)
    pio.goto(secret_shown(chief))
    enter(pio, {"Username": "pio", **NEW_PASSWORD})
    press(pio, "Create my account")
    is_live(pio)
    chief.goto(incident)
    act(chief, "Appoint", {"Position": "Public information officer", "Person": ["Press officer"]})
    follow(chief, "Home")
    chief.set_viewport_size(PHONE["viewport"])

    # The menu follows the new position without a reload.
    follow(pio, "JIC")
    act(pio, "Draft a release", {"Headline": "Mill Road is shut", "Text": "Use the north bridge."})
    expect(pio.get_by_role("button", name="Publish")).to_have_count(0)
    press(pio, "Ask for approval")
    follow(chief, "Read and approve")
    act(chief, "Ask for changes", {"What must change": "It is the south bridge."})
    expect(pio.locator(".stances")).to_contain_text("It is the south bridge.")
    act(pio, "Edit", {"Text": "Use the south bridge."})
    expect(chief.locator(".typed del")).to_have_text("north")
    expect(chief.locator(".typed ins")).to_have_text("south")
    act(chief, "Approve")

    public = browsers.open(installation.port, java_script_enabled=False)
    public.goto("/public/")
    expect(public.locator("main")).to_contain_text("No evacuation or shelter notice is posted")
    act(pio, "Publish")
    public.reload()
    expect(public.locator("article")).to_contain_text("Use the south bridge.")
