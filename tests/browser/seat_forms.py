"""The forms of an EOC's seats, log, objectives and situation reports, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import WHY, act, go, is_live, panel, press, row, tap, visit


def send_all(page, admin):
    eoc = admin.post("eocs/", name="Hazel EOC")["id"]
    staff_the_seats(page, eoc)
    keep_the_log(page)
    set_objectives(page)
    issue_a_report(page, admin, eoc)


def staff_the_seats(page, eoc):
    def open_sheet():
        press(row(page, "Duty officer"), "Details")
        return page.locator("#dialog")

    visit(page, f"/eocs/{eoc}/seats/")
    act(page, "Use a template", {"Organize the EOC": "By ICS section"})
    act(page, "Add a seat", {"Name": "Duty officer"})
    act(open_sheet(), "Edit", {"Checklist": "Test the radio"})
    tap(row(page, "Duty officer"), "Sign in")
    tap(panel(page, "Your seat: Duty officer"), "Done")
    expect(panel(page, "Your seat")).to_contain_text("1 of 1 done")
    tap(panel(page, "Your seat"), "Leave the seat")
    visitor = {"Person": "Gas engineer", "Their agency": ["Alder Fire"]}
    act(open_sheet(), "Sign someone in", visitor)
    expect(row(page, "Duty officer")).to_contain_text("Gas engineer")
    act(open_sheet(), "Remove")


def keep_the_log(page):
    go(page, "Log")
    page.get_by_label("What happened").fill("The levee is seeping")
    tap(page, "Add to the log")
    tap(row(page, "The levee"), "Mark significant")
    tap(panel(page, "Significant events"), "Unmark")
    expect(panel(page, "Significant events")).to_contain_text("None yet")


def set_objectives(page):
    go(page, "Objectives")
    act(page, "Schedule a period")
    act(page, "Add an objective", {"Objective": "Open a shelter"})
    act(row(page, "Open a shelter"), "Edit", {"Objective": "Open two shelters"})
    tap(row(page, "Open two"), "Met")
    tap(row(page, "Open two"), "Reopen")
    act(row(page, "Open two"), "Drop")


def issue_a_report(page, admin, eoc):
    go(page, "Report")
    with page.expect_navigation():
        press(page, "Draft a report")
    is_live(page)
    act(page, "Write the narrative", {"Summary": "The river crests tonight."})
    tap(page, "Refresh the figures")
    tap(page, "Submit for approval")
    act(page, "Return for changes", {"What must change": "Nothing, after all"})
    expect(page.locator("#report")).to_contain_text("Returned")
    act(page, "Approve and issue")
    act(page, "Add a list", {"Email addresses": "mayor@example.org"})
    act(row(page, "mayor@"), "Edit", {"Name": "Officials"})
    tap(page, "Send it")
    act(row(page, "Officials"), "Stop sending")
    act(page.locator("#report"), "Retract", WHY)
    expect(page.locator("#report h2")).to_contain_text("Retracted")
