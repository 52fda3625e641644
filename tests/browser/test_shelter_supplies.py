"""A shelter asks for cots from its link, on a phone with a bad connection."""

from playwright.sync_api import expect

from tests.browser.browsers import LINK_ERRORS, PHONE, act, enter, field, press, row, visit
from tests.browser.test_every_page import flaws_of


def test_a_shelter_asks_offline_and_follows_its_request(scene):
    scene.browsers.expect_errors(LINK_ERRORS)
    admin = scene.admin
    board = admin.post("boards/", scope=f"incident:{scene.id}", kind="shelters")["id"]
    cells = {"name": "Gym", "place": {"text": "12 Mill Road"}, "contact": {"name": "Ann"}}
    gym = admin.post("board-rows/", board=board, cells=cells)["id"]
    link = admin.post("board-links/", board=board, partner="Relief Society", rows=[gym])
    phone = scene.browsers.open(scene.link.port, **PHONE)
    phone.goto(f"/partner/{link['secret']}/")

    phone.evaluate("navigator.serviceWorker.ready")
    scene.link.set("cut")
    press(phone, "Request supplies")
    enter(phone.locator("#dialog"), {"What is needed": "bottled water"})
    expect(field(phone, "Unit of measure")).to_have_value("pallets")
    enter(phone.locator("#dialog"), {"What is needed": "Cots", "How many": "200"})
    assert flaws_of(phone) == []
    press(phone, "Send the request")
    expect(phone.locator("#unsent li")).to_have_count(1)
    scene.link.set("up")
    expect(row(phone, "R-1: Cots (200)")).to_contain_text("200 still to be found", timeout=15_000)
    (made,) = scene.all("resource-requests")
    assert (made["report_to"], made["contact"], made["unit"]) == (
        "Gym, 12 Mill Road",
        "Ann",
        "each",
    )

    page = scene.open()
    visit(page, f"/requests/{made['id']}/")
    admin.post("fills/", request=made["id"], vendor="Acme", cost="950")
    phone.reload()
    act(row(phone, "from Acme"), "Delivered", {"How many have come in all": "120"})
    expect(row(phone, "from Acme")).to_contain_text("120 delivered")
    expect(page.locator("#part-requests-timeline")).to_contain_text("Acme delivered 120 for R-1")
    assert flaws_of(phone) == flaws_of(page) == []
