"""The liaison desk and the log with the link down."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import (
    LINK_ERRORS,
    PHONE,
    PLAIN_HTTP_HOST,
    act,
    enter,
    field,
    is_live,
    press,
    row,
    visit,
)
from tests.processes.installation import eventually


@pytest.fixture(autouse=True)
def _links_fail_here(scene):
    scene.browsers.expect_errors(LINK_ERRORS)


def kept_pages(page):
    return page.evaluate("""async () => {
        await navigator.serviceWorker.ready;
        const names = (await caches.keys()).filter((name) => name.startsWith("macs-pages"));
        const kept = await Promise.all(names.map(async (name) => (await caches.open(name)).keys()));
        return kept.flat().length;
    }""")


def cut(scene, page):
    scene.link.set("cut")
    expect(page.locator("#link-state")).to_have_text("No connection")


def unsent(page):
    return page.locator("#unsent li")


def check_in(page, agency, name):
    enter(page, {"Agency": agency, "Representative's name": name})
    press(page, "Check in")
    expect(field(page, "Representative's name")).to_have_value("")


def write(page, text):
    enter(page, {"What happened": text})
    press(page, "Add to the log")
    expect(field(page, "What happened")).to_have_value("")


def test_entries_wait_through_a_reload_and_go_once_with_their_true_time(scene):
    known = scene.admin.post("agencies/", name="Birch Water District", code="BWD")["id"]
    page = scene.open("liaison/", **PHONE)
    eventually(lambda: kept_pages(page) == 2)
    page.wait_for_function("() => Object.keys(localStorage).some((key) => /directory/.test(key))")
    cut(scene, page)

    began = datetime.now(UTC)
    check_in(page, ["Birch Water District"], "Before the reload")
    page.reload()
    expect(page.locator("#link-warning")).to_contain_text("This page is from")
    check_in(page, "Unheard-of Rescue", "After the reload")
    page.goto("/picture/")
    page.get_by_role("link", name="Ridge: Log").click()
    write(page, "Logged in the dark")
    expect(unsent(page).filter(has_text="Pending")).to_have_count(3)
    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    expect(unsent(other_tab)).to_have_count(3)
    restored = datetime.now(UTC)
    assert scene.all("representatives") == []

    scene.link.set("up")
    expect(unsent(page)).to_have_count(0)
    expect(unsent(other_tab)).to_have_count(0)
    first, second = scene.all("representatives")
    [entry] = scene.all("log-entries")
    assert (first["name"], first["agency"]) == ("Before the reload", known)
    assert second["name"] == "After the reload"
    times = [first["checked_in_at"], second["checked_in_at"], entry["occurred_at"]]
    assert times == sorted(times)
    assert began - timedelta(seconds=10) < datetime.fromisoformat(times[0])
    assert datetime.fromisoformat(times[-1]) < restored


def test_taps_with_no_link_are_all_kept_in_order_and_signing_out_waits(scene):
    scene.add("participations", agency_name="Gas Utility", status="expected")
    page = scene.open("liaison/")
    cut(scene, page)
    arrived = row(page, "Gas Utility").get_by_role("button", name="Arrived")
    arrived.click()
    act(row(page, "Gas Utility"), "Release")
    expect(unsent(page)).to_have_count(2)
    page.wait_for_timeout(1000)  # Sooner would be a double click.
    arrived.click()
    expect(unsent(page)).to_have_count(3)
    press(page, "Sign out")
    expect(page.locator("#toasts")).to_contain_text("You are still signed in")
    scene.link.set("up")
    expect(unsent(page)).to_have_count(0)
    assert scene.all("participations")[-1]["status"] == "present"


def test_a_kept_page_goes_when_its_incident_is_withdrawn(scene):
    scene.browsers.expect_errors("404")
    page = scene.open("log/")
    eventually(lambda: kept_pages(page) == 2)
    visit(page, "/")
    scene.admin.post(f"incidents/{scene.id}/restrict/", reason="A crime scene")
    page.goto(f"{scene.address}log/")
    eventually(lambda: kept_pages(page) < 2)


def test_a_device_whose_clock_is_wrong_still_records_the_true_time(scene):
    page = scene.browsers.open(scene.link.port)
    page.clock.install(time=datetime.now(UTC) + timedelta(hours=7))
    scene.sign_in(page, "log/")
    cut(scene, page)
    write(page, "On a fast watch")
    scene.link.set("up")
    expect(page.locator(".log")).to_contain_text("On a fast watch")
    [entry] = scene.all("log-entries")
    error = datetime.fromisoformat(entry["occurred_at"]) - datetime.now(UTC)
    assert abs(error) < timedelta(minutes=5)


def test_an_entry_whose_reply_is_lost_is_recorded_once(scene):
    page = scene.open("log/")
    scene.link.set("losing_replies")
    write(page, "Only once")
    expect(unsent(page)).to_have_count(1)
    scene.link.set("up")
    expect(unsent(page)).to_have_count(0)
    assert len(scene.all("log-entries")) == 1


def test_a_refused_entry_is_kept_for_repair_and_holds_up_no_other(scene):
    scene.browsers.expect_errors("409")
    page = scene.open("liaison/")
    cut(scene, page)
    check_in(page, "Gas Utility", "Duty engineer")
    check_in(page, "Gas Utility", "Crew chief")
    scene.add("representatives", agency_name="Gas Utility", name="Duty engineer")
    restored = datetime.now(UTC)
    scene.link.set("up")

    expect(row(page, "Crew chief")).to_be_visible()
    page.reload()
    expect(unsent(page)).to_contain_text(["already checked in"])
    press(page, "Correct")
    dialog = page.locator("#dialog")
    name = field(dialog, "Representative's name")
    expect(name).to_have_value("Duty engineer")
    expect(name).to_have_accessible_description(re.compile("already checked in here"))
    name.fill("Second engineer")
    press(dialog, "Check in")

    expect(row(page, "Second engineer")).to_be_visible()
    expect(unsent(page)).to_have_count(0)
    assert datetime.fromisoformat(scene.all("representatives")[-1]["checked_in_at"]) < restored


def test_another_account_neither_sees_nor_sends_the_queue(scene):
    scene.browsers.expect_errors("401")
    page = scene.open("log/")
    eventually(lambda: kept_pages(page) == 2)
    cut(scene, page)
    # A first attempt that was still on its way would carry the cookie through the restored link.
    with page.expect_event("requestfailed", lambda request: request.method == "POST"):
        write(page, "The first account's words")
    page.context.clear_cookies()
    scene.link.set("up")
    expect(page.locator("#link-warning")).to_contain_text("You are signed out")

    # The first account's tab stays open, and now has the second account's cookie.
    other = page.context.new_page()
    other.goto("/accounts/login/")
    eventually(lambda: kept_pages(other) == 0)
    scene.sign_in(other, "log/", "second")
    expect(page.locator("#link-warning")).to_contain_text("Someone else has signed in")
    expect(page.locator("main")).to_be_hidden()
    # Even if that tab did try to send, the server would not take it.
    outcome = page.evaluate("""async () => {
        const { entries } = await import("/static/console/js/outbox.js");
        const { write } = await import("/static/console/js/api.js");
        return write(entries()[0]);
    }""")
    assert "unsent" in outcome
    write(other, "The second account's words")
    expect(other.locator(".log")).to_contain_text("The second account's words")
    assert "The first account" not in other.content()

    press(other, "Sign out")
    expect(other.locator("h1")).to_have_text("Sign in")
    scene.sign_in(other, "log/")
    expect(other.locator(".log")).to_contain_text("The first account's words")
    authors = {each["text"][:9]: each["author"] for each in scene.all("log-entries")}
    assert authors == {"The first": scene.accounts["first"], "The secon": scene.accounts["second"]}


def test_on_plain_http_the_queue_works_and_a_reload_is_questioned(scene):
    page = scene.open("log/", host=PLAIN_HTTP_HOST)
    assert not page.evaluate("isSecureContext")
    cut(scene, page)
    write(page, "From the command post")
    with page.expect_event("dialog") as question:
        page.close(run_before_unload=True)
    question.value.accept()

    scene.link.set("up")
    reopened = page.context.new_page()
    reopened.goto(f"{scene.address}log/")
    is_live(reopened)
    expect(reopened.locator(".log")).to_contain_text("From the command post")
