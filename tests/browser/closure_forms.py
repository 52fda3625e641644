"""The forms of road closures, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import WHY, act, row, visit

ENDS = "Ends of the closure"


def send_all(page, admin, agency):
    flood = admin.post("incidents/", name="Culvert", agency=agency)["id"]
    visit(page, f"/incidents/{flood}/roads/")
    act(page, "Close a road", {ENDS: "5.1, 5.1\n5.1, 5.2", "Street": "Ford Road"})
    act(row(page, "Ford Road"), "Publish")
    expect(row(page, "Ford Road")).to_contain_text("Public")
    act(row(page, "Ford Road"), "Edit", {"Why it is closed": "Washed out"})
    expect(row(page, "Ford Road")).to_contain_text("Changes not published")
    act(row(page, "Ford Road"), "Unpublish", WHY)
    expect(row(page, "Ford Road")).to_contain_text("Staff only")
    moved = {ENDS: "5.1, 5.1\n5.1, 5.3", "Street": "Weir Road"}
    act(row(page, "Ford Road"), "Change what is closed", moved)
    act(row(page, "Weir Road"), "Reopen")
    expect(row(page, "Weir Road")).to_contain_text("Reopened")

    visit(page, "/road-closures/")
    values = {ENDS: "5.2, 5.1\n5.2, 5.2", "Street": "Bank Road", "Incident or EOC": "Culvert"}
    act(page, "Close a road", values)
    expect(row(page, "Bank Road")).to_contain_text("Culvert")
