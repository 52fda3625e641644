"""The forms of the public site, for test_every_form."""

from PIL import Image
from playwright.sync_api import expect

from tests.browser.browsers import act, go, press, row, visit
from tests.support.public_site import picture


def send_all(page, admin, agency):
    admin.post(f"agencies/{agency}/allow-publishing/")
    go(page, "Home")
    act(page, "Open an incident", {"Incident name": "Smoke"})
    act(page, "Take command")
    incident = page.url.split("/")[-2]
    wording = {"kind": "shelter_notice", "title": "Stay indoors", "body": "Shut your windows."}
    notice = admin.post("releases/", incident=incident, **wording)["id"]
    visit(page, f"/releases/{notice}/")
    act(page, "Approve")
    act(page, "Publish")

    go(page, "Administration", "Public site")
    act(row(page, "residents' questions"), "Edit", {"Name": "Alder Ready", "Phone": "211"})
    act(row(page, "Alder Ready"), "Edit", {"Name": ""})
    expect(row(page, "Alder Ready")).to_have_count(0)
    assert [(e["name"], e["phone"]) for e in admin.all("public-sites/")] == [("", "211")]
    seal = picture(Image.new("RGB", (300, 300), "navy"))
    act(
        page,
        "Upload a seal",
        {"Picture": {"name": "a.png", "mimeType": "image/png", "buffer": seal}},
    )
    expect(page.get_by_alt_text("The seal")).to_be_visible()
    act(page, "Remove the seal")
    with page.expect_navigation():
        press(row(page, "Stay indoors"), "Lift this notice")
    expect(page.locator("main")).to_contain_text("Lifted: Stay indoors")
