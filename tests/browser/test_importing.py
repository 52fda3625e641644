"""Bringing a roster in, taking it away again, and looking back."""

from playwright.sync_api import expect

from tests.browser.browsers import enter, go, panel, press, row, visit
from tests.support.client import from_now

ROSTER = "Who;Title;E-mail\nAda Vale;Captain;ada@example.org\nBo <b>Park</b>;;\nCy Lowe;;at home\n"


def file_of(text):
    return {"name": "roster.csv", "mimeType": "text/csv", "buffer": text.encode("utf-16")}


def test_a_dispatcher_maps_previews_and_imports_a_roster(scene):
    def roster():
        return {each["name"] for each in scene.admin.all(f"people/?agency={scene.agency}")}

    page, before = scene.open(), roster()
    visit(page, f"/agencies/{scene.agency}/")
    go(page, "Import")
    enter(page, {"File": file_of(ROSTER)})
    expect(panel(page, "Rejected")).to_contain_text("No column was found for name")
    enter(page, {"Name": "Who"})
    expect(panel(page, "Rejected")).to_contain_text("Enter a valid email address")
    expect(panel(page, "New")).to_contain_text("Bo <b>Park</b>")
    page.get_by_label("Agency, default if blank").press("Enter")
    expect(page.locator("#import-state")).to_be_hidden()
    assert roster() == before

    press(page, "Import, skipping 1 row")
    expect(panel(page, "Imported")).to_be_visible()
    expect(row(page, "roster.csv")).to_contain_text("2 created, 0 updated, 0 unchanged, 1 rejected")
    assert roster() - before == {"Ada Vale", "Bo <b>Park</b>"}

    go(page, "Export")
    with page.expect_download() as download:
        page.get_by_role("link", name="People as Excel").click()
    go(page, "Import")
    enter(page, {"Type of records": "People"})
    page.get_by_label("File", exact=True).set_input_files(download.value.path())
    expect(panel(page, "Import preview")).to_contain_text("Nothing to import")


def test_the_slider_shows_the_board_as_it_was(scene):
    fire = scene.admin.post(
        "incidents/", name="Mill", agency=scene.agency, started_at=from_now(hours=-2)
    )["id"]
    for name, minutes in [("Engine 1", -100), ("Engine 2", -20)]:
        scene.admin.post(
            "check-ins/", incident=fire, name=name, occurred_at=from_now(minutes=minutes)
        )
    page = scene.open()
    visit(page, f"/incidents/{fire}/board/")
    go(page, "Replay")
    tiles, slider = page.locator(".tile strong"), page.get_by_role("slider")
    expect(tiles).to_have_text(["Engine 1", "Engine 2"])
    slider.fill(str(int(slider.input_value()) - 3600))
    expect(tiles).to_have_text(["Engine 1"])
    slider.press("Home")
    expect(tiles).to_have_count(0)
    expect(page.locator("main button")).to_have_count(0)

    visit(page, "/picture/")
    go(page, "Replay")
    expect(row(page, "Mill")).to_contain_text("2 units")
    slider.fill(str(int(slider.input_value()) - 3600))
    expect(row(page, "Mill")).to_contain_text("1 unit")
