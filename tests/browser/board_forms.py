"""The forms of the status boards, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import act, go, press, row, tap, visit


def send_all(page, admin):
    county = admin.post("jurisdictions/", name="Rowan County", code="ROW")["id"]
    eoc = admin.post("eocs/", name="Rowan EOC", jurisdictions=[county])["id"]
    visit(page, f"/eocs/{eoc}/boards/")
    act(page, "Add a board", {"Name": "Sandbag sites"})
    act(page.locator(".heading"), "Settings", {"Rows turn stale after": "2 hours"})
    go(page, "Columns")
    gate = {"Name": "Gate", "Type": "Status", "Choice 1": "Unlocked", "Choice 2": "Locked"}
    act(page, "Add a column", gate | {"Color of choice 2": "Red"})
    act(page.locator("#column-gate"), "Edit", {"Choice 2": "Padlocked"})
    expect(page.locator("#column-gate .red")).to_have_text("Padlocked")
    act(page, "Add a column", {"Name": "Bags", "Type": "Number"})
    act(page.locator("#column-bags"), "Rename", {"Name": "Bags left"})
    expect(page.locator("#column-bags")).to_contain_text("Bags left")
    tap(page.locator("#column-notes"), "Retire")
    expect(page.locator("#column-notes")).to_contain_text("Retired")
    act(page.locator(".heading"), "Retire")
    tap(page.locator(".heading"), "Restore")

    go(page, "All boards", "Community Lifelines")
    tap(page.locator("#energy"), "All are stable")
    expect(page.locator(".lifelines a.green .name")).to_have_text("Energy")

    go(page, "All boards", "Shelters")
    act(page, "Add a row", {"Shelter": "Gym", "Capacity": "200", "Address": "12 Mill Road"})
    act(row(page, "12 Mill Road"), "Update", {"Occupancy": "40", "Contact: name": "Ann"})
    expect(row(page, "Gym")).to_contain_text("Ann")
    press(row(page, "Gym"), "Full")
    expect(row(page, "Gym").get_by_role("button", pressed=True)).to_have_text("Full")
    go(page, "Gym")
    act(page, "Show to the public")
    expect(row(page, "Gym")).to_contain_text("Public")
    act(page.locator(".heading"), "Unpublish")
    act(page.locator(".heading"), "Set the jurisdiction", {"Jurisdiction": ["Rowan County"]})
    act(page, "Make a partner link", {"Partner": "Relief Society"})
    act(page, "Edit or extend", {"They can add rows of their own": True})
    act(page, "Revoke")
    expect(page.get_by_text("Revoked", exact=True)).to_be_visible()
