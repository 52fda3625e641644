"""A board in two consoles and on a partner's phone, with the link up and down."""

import re
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.browsers import LINK_ERRORS, PHONE, act, enter, press, row, visit
from tests.browser.test_every_page import flaws_of
from tests.processes.installation import eventually

GYM = {"text": "12 Mill Road", "latitude": 40.5, "longitude": -120.25}


@pytest.fixture
def add_board(scene):
    scene.browsers.expect_errors(LINK_ERRORS)
    return lambda kind: scene.admin.post("boards/", scope=f"incident:{scene.id}", kind=kind)["id"]


def test_a_partner_reports_offline_and_the_console_shows_what_came_late(scene, add_board):
    admin, board = scene.admin, add_board("shelters")
    cells = {"name": "Gym", "occupancy": 10, "place": GYM}
    gym = admin.post("board-rows/", board=board, cells=cells)["id"]
    admin.post("board-rows/", board=board, cells={"name": "Safe house"})
    link = admin.post("board-links/", board=board, partner="Relief Society", rows=[gym])
    phone = scene.browsers.open(scene.link.port, **PHONE)
    phone.goto(f"/partner/{link['secret']}/")
    expect(phone.locator("[id^=row-] th")).to_have_text([re.compile(r"^\s*Gym\s")])
    act(phone, "Update", {"Occupancy": "25"})
    expect(phone.locator("td.number-cell")).to_have_text("25")
    assert flaws_of(phone) == []

    phone.evaluate("navigator.serviceWorker.ready")
    scene.link.set("cut")
    phone.reload()
    act(phone, "Update", {"Occupancy": "30", "Capacity": "90"})
    act(phone, "Update", {"Capacity": "100"})
    press(phone, "Full")
    expect(phone.locator("#unsent li")).to_have_count(3)
    admin.patch(f"board-rows/{gym}/", cells={"occupancy": 95})
    scene.link.set("up")
    expect(phone.locator("#unsent")).to_be_hidden()
    expect(phone.locator(".late")).to_contain_text("Occupancy “30”, from Relief Society")
    saved = admin.get(f"board-rows/{gym}/")["cells"]
    assert saved == cells | {"occupancy": 95, "capacity": 100, "status": "full"}

    page = scene.open()
    visit(page, f"/boards/{board}/")
    press(row(page, "Relief Society"), "No change")
    expect(page.locator(".late")).to_have_count(0)

    scene.browsers.expect_errors("409")
    press(row(page, "Gym"), "Update")
    enter(page.locator("#dialog"), {"Occupancy": "70"})
    admin.patch(f"board-rows/{gym}/", cells={"occupancy": 60, "pets": "yes"})
    # The page's idea of the server's time lags a little, and an earlier update would only be late.
    page.wait_for_timeout(3000)
    press(page, "Save")
    press(page, "Keep mine")
    press(page, "Save")
    expect(row(page, "Pets welcome").locator(".number-cell").first).to_have_text("70")


def test_an_assessor_enters_damage_with_a_photo_while_offline(scene, add_board):
    board, taken, exif = add_board("damage"), BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (2560, 640), "red").save(taken, "JPEG", exif=exif)
    photo = {"name": "roof.jpg", "mimeType": "image/jpeg", "buffer": taken.getvalue()}
    page = scene.open(**PHONE)
    visit(page, f"/boards/{board}/")
    scene.link.set("cut")
    entered = {"Address": "40.5, -120.25", "Degree of damage": "Major", "Photo": photo}
    act(page, "Add a row", entered)
    expect(page.locator("#unsent li")).to_contain_text("roof.jpg")
    scene.link.set("up")
    [saved] = eventually(lambda: scene.admin.all(f"board-rows/?board={board}"))
    stored = scene.admin.send("GET", f"board-rows/{saved['id']}/photo/").content
    assert (saved["latitude"], Image.open(BytesIO(stored)).size) == (40.5, (320, 1280))

    act(row(page, "Major"), "Update", {"Address": "3 Creek Street", "Notes": "Roof is gone"})
    expect(row(page, "Roof is gone").locator("img")).to_be_visible()
    assert scene.admin.get(f"board-rows/{saved['id']}/")["latitude"] == 40.5


def test_a_loss_is_typed_in_dollars_and_totaled(scene, add_board):
    board = add_board("damage")
    scene.admin.post("board-rows/", board=board, cells={"place": GYM, "status": "major"})
    page = scene.open()
    visit(page, f"/boards/{board}/")
    act(row(page, "12 Mill Road"), "Update", {"Estimated loss ($)": "$85,000"})
    expect(page.get_by_role("region", name="Totals")).to_contain_text("in all: 85,000")
