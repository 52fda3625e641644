"""What is typed is not lost, is sent once, and is refused in plain words."""

import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser.browsers import (
    LINK_ERRORS,
    PHONE,
    act,
    enter,
    field,
    is_live,
    press,
    row,
    visit,
)


def dialog_of(page):
    return page.locator("#dialog")


def person_of(scene):
    return scene.admin.get(f"accounts/{scene.accounts['first']}/")["person"]


def appoint_as_pio(scene):
    scene.add("appointments", position="public_information_officer", person=person_of(scene))


def says(control, words):
    expect(control).to_have_accessible_description(re.compile(words))


def test_typed_text_survives_a_closed_tab(scene):
    appoint_as_pio(scene)
    page = scene.open("releases/")
    press(page, "Draft a release")
    enter(dialog_of(page), {"Headline": "Roads shut", "Text": "A long text\nhalf written"})
    context = page.context
    page.close()

    page = context.new_page()
    visit(page, "/")
    press(page.locator("#unsent"), "Continue")
    expect(field(dialog_of(page), "Text")).to_have_value("A long text\nhalf written")
    press(dialog_of(page), "Save the draft")
    expect(page.locator(".wording h3")).to_have_text("Roads shut")
    visit(page, "/")
    expect(page.locator("#unsent")).to_be_hidden()


def test_two_tabs_neither_send_one_draft_twice_nor_lose_the_other(scene):
    first = scene.open("log/")
    enter(first, {"What happened": "Typed once"})
    second = first.context.new_page()
    visit(second, first.url)
    expect(field(second, "What happened")).to_have_value("Typed once")
    press(second, "Add to the log")
    expect(field(first, "What happened")).to_have_value("")

    enter(first, {"What happened": "Still being typed"})
    second.reload()
    enter(second, {"What happened": "Something else"})
    press(second, "Add to the log")
    expect(first.locator(".log")).to_contain_text("Something else")
    first.reload()
    expect(field(first, "What happened")).to_have_value("Still being typed")


def test_a_time_a_little_ahead_is_questioned_and_not_taken_for_yesterday(scene):
    page = scene.browsers.open(scene.link.port)
    scene.sign_in(page, "log/")
    # A zone in which it is now about noon, so that half an hour on is the same day.
    zone = f"Etc/GMT{datetime.now(UTC).hour - 12:+d}"
    scene.admin.patch(f"incidents/{scene.id}/", time_zone=zone)
    page.reload()
    page.get_by_text("More details").click()
    ahead = datetime.now(ZoneInfo(zone)) + timedelta(minutes=30)
    enter(page, {"What happened": "Wind shift", "Happened at": f"{ahead:%H%M}"})
    press(page, "Add to the log")
    says(field(page, "Happened at"), "is in the future")


def test_enter_does_not_swap_a_new_agency_for_a_similar_one(scene):
    scene.admin.post("agencies/", name="Far Harbor Fire", code="FHF")
    agency = field(scene.open("liaison/"), "Agency")
    agency.fill("Harbor Fire")
    expect(agency.page.get_by_text("Did you mean Far Harbor Fire?")).to_be_visible()
    agency.press("Enter")
    expect(agency).to_have_value("Harbor Fire")


def test_typed_text_survives_an_expired_sign_in(scene, installation):
    scene.browsers.expect_errors(f"401|{LINK_ERRORS}")
    page = scene.open()
    press(page, "Report the situation")
    enter(dialog_of(page), {"Acres": "1,200", "Summary": "Holding at the road"})
    installation.sql("UPDATE django_session SET expire_date = '2000-01-01'")
    press(dialog_of(page), "Report the situation")
    expect(dialog_of(page)).to_contain_text("You are signed out")

    press(dialog_of(page), "Close")
    page.locator("#link-warning").get_by_role("link", name="Sign in").click()
    scene.sign_in(page)
    act(page, "Report the situation")
    [report] = scene.all("situation-reports")
    assert (report["acres"], report["summary"]) == (1200, "Holding at the road")


def test_a_double_click_makes_one_record(scene):
    page = scene.open("log/")
    enter(page, {"What happened": "Once"})
    page.get_by_role("button", name="Add to the log").dblclick()
    expect(page.locator(".log")).to_contain_text("Once")
    visit(page, scene.address)
    press(page, "Report the situation")
    enter(dialog_of(page), {"Acres": "5"})
    dialog_of(page).get_by_role("button", name="Report the situation").dblclick()
    expect(page.get_by_text("5 acres", exact=True)).to_be_visible()
    assert [len(scene.all(route)) for route in ["log-entries", "situation-reports"]] == [1, 1]


def test_sending_again_after_a_lost_reply_makes_one_record(scene):
    scene.browsers.expect_errors(LINK_ERRORS)
    page = scene.open()
    press(page, "Report the situation")
    enter(dialog_of(page), {"Acres": "5"})
    scene.link.set("losing_replies")
    press(dialog_of(page), "Report the situation")
    expect(dialog_of(page)).to_contain_text("Submit it again")
    scene.link.set("up")
    page.reload()
    act(page, "Report the situation")
    assert len(scene.all("situation-reports")) == 1


def test_refusals_stand_beside_their_fields_with_the_text_intact(scene):
    scene.browsers.expect_errors("400")
    page = scene.open("liaison/")
    enter(page, {"Representative's name": "Duty engineer"})
    press(page, "Check in")
    says(field(page, "Agency"), "This field is required")
    expect(field(page, "Agency")).to_be_focused()

    enter(page, {"Agency": "Gas Utility", "Phone": "5" * 61})
    press(page, "Check in")
    says(field(page, "Phone"), "no more than 60 characters")
    expect(field(page, "Representative's name")).to_have_value("Duty engineer")
    expect(page.locator("#unsent")).to_be_hidden()


def test_two_edits_to_different_fields_both_stand(scene):
    page = scene.open()
    press(page, "Edit")
    enter(dialog_of(page), {"Location": "Mill Road"})
    before = scene.admin.patch(f"incidents/{scene.id}/", name="Renamed meanwhile")
    press(dialog_of(page), "Save")
    expect(page.locator(".heading")).to_contain_text("Mill Road")
    after = scene.admin.get(f"incidents/{scene.id}/")
    assert (after["name"], after["started_at"]) == ("Renamed meanwhile", before["started_at"])


def test_an_edit_of_a_release_that_has_moved_on_loses_neither_text(scene):
    scene.browsers.expect_errors("409")
    release = scene.add("releases", title="Roads", body="First words")["id"]
    page = scene.open()
    appoint_as_pio(scene)
    visit(page, f"/releases/{release}/")
    press(page, "Edit")
    enter(dialog_of(page), {"Text": "My words"})
    scene.admin.patch(f"releases/{release}/", body="Their words")
    press(dialog_of(page), "Save a new version")
    expect(dialog_of(page).get_by_text("Their words", exact=True).first).to_be_visible()
    expect(field(dialog_of(page), "Text")).to_have_value("My words")
    press(dialog_of(page), "Keep mine")
    press(dialog_of(page), "Save a new version")
    expect(page.locator("main .wording").first).to_contain_text("My words")


def test_an_approval_is_of_the_words_on_the_screen(scene):
    scene.browsers.expect_errors("409")
    scene.admin.post(f"incidents/{scene.id}/establish-command/", person=person_of(scene))
    release = scene.add("releases", title="Roads", body="What was read")["id"]
    page = scene.open(**PHONE)
    visit(page, f"/releases/{release}/")
    press(page, "Approve")
    expect(dialog_of(page)).to_contain_text("What was read")
    scene.admin.patch(f"releases/{release}/", body="Slipped in afterwards")
    expect(page.locator("main")).to_contain_text("Slipped in afterwards")
    press(dialog_of(page), "Approve")
    expect(dialog_of(page)).to_contain_text("the release is now at version 2")
    assert scene.all("approvals") == []


@pytest.mark.parametrize(
    ("date", "time", "question", "answer", "instant"),
    [
        ("2040-07-01", "0600", None, None, "2040-07-01T13:00"),
        ("2040-01-01", "24:00", None, None, "2040-01-02T08:00"),
        ("2040-11-04", "0130", "saving time ends", "0", "2040-11-04T08:30"),
        ("2040-11-04", "0130", "saving time ends", "1", "2040-11-04T09:30"),
        ("2040-03-11", "0230", "saving time starts", None, None),
        ("2040-07-01", "6", "Enter 6 am or 6 pm", None, None),
    ],
)
def test_a_typed_time_is_the_incidents_and_a_doubtful_one_gets_a_question(
    scene, date, time, question, answer, instant
):
    page = scene.open()
    press(page, "Schedule a period")
    ends = dialog_of(page).locator("[data-name=ends_at]")
    enter(ends, {"Ends": time, "Ends: date": date})
    press(dialog_of(page), "Schedule a period")
    if question:
        says(field(ends, "Ends"), question)
    if answer:
        ends.locator("select").select_option(answer)
        press(dialog_of(page), "Schedule a period")
    if instant:
        expect(row(page, "Period 1")).to_be_visible()
    stored = [datetime.fromisoformat(each["ends_at"]) for each in scene.all("operational-periods")]
    assert stored[:1] == ([datetime.fromisoformat(instant).replace(tzinfo=UTC)] if instant else [])


def test_a_check_in_needs_only_the_keyboard(scene):
    agency = scene.admin.post("agencies/", name="Cedar Valley Power", code="CVP")["id"]
    page = scene.open("liaison/")
    keys = page.keyboard
    keys.press("Tab")
    keys.press("Enter")
    while not field(page, "Agency").evaluate("input => input === document.activeElement"):
        keys.press("Tab")
    keys.type("power cedar")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_count(2)
    for key in ["ArrowDown", "Enter", "Tab"]:
        keys.press(key)
    keys.type("Line chief")
    keys.press("Enter")
    expect(row(page, "Line chief")).to_be_visible()
    expect(field(page, "Agency")).to_be_focused()
    assert scene.all("representatives")[0]["agency"] == agency


def test_an_arrival_scans_the_poster_and_the_desk_confirms(scene):
    desk = scene.open("liaison/")
    act(desk, "Make a poster")
    address = desk.locator(".poster .address").inner_text()
    desk.get_by_role("link", name="Back to the liaison desk").click()
    is_live(desk)

    phone = scene.browsers.open(scene.link.port, **PHONE)
    phone.goto(address)
    enter(phone, {"Your name": "Shelter manager", "Your agency or organization": "Relief Society"})
    phone.reload()
    enter(phone, {"I can make decisions for my agency": True})
    press(phone, "Join the queue")
    expect(phone.locator("main")).to_contain_text("You are in the queue")

    assert scene.all("representatives") == []
    checked = {"Phone": "555-0100", "Can make decisions for the agency": True}
    act(row(desk, "Shelter manager"), "Confirm", checked)
    expect(desk.get_by_role("region", name="Present", exact=True)).to_contain_text("Relief Society")
    [representative] = scene.all("representatives")
    assert (representative["has_authority"], representative["phone"]) == (True, "555-0100")
