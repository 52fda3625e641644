"""An EOC's flood day: what a shelter and its suppliers enter reaches the report untyped."""

import re

from playwright.sync_api import expect

from tests.browser.browsers import (
    LINK_ERRORS,
    PHONE,
    act,
    enter,
    field,
    go,
    is_live,
    press,
    row,
    visit,
)
from tests.browser.test_every_page import flaws_of
from tests.support.planning import pages_of


def test_the_report_has_what_the_shelter_and_its_suppliers_entered(scene):
    scene.browsers.expect_errors(LINK_ERRORS)
    admin = scene.admin
    county = admin.post("jurisdictions/", name="Willow County", code="WIL")["id"]
    eoc = admin.post("eocs/", name="Willow EOC", jurisdictions=[county])["id"]
    manager = admin.get(f"accounts/{scene.accounts['first']}/")["person"]
    admin.post("eoc-members/", eoc=eoc, person=manager, role="manager")
    [board] = admin.all(f"boards/?scope={eoc}&kind=shelters")
    gym = admin.post("board-rows/", board=board["id"], cells={"name": "Gym", "capacity": 300})
    link = admin.post("board-links/", board=board["id"], partner="Relief Society", rows=[gym["id"]])

    phone = scene.browsers.open(scene.link.port, **PHONE)
    phone.goto(f"/partner/{link['secret']}/")
    act(phone, "Request supplies", {"What is needed": "Cots", "How many": "200"})
    expect(row(phone, "EOC-1: Cots (200)")).to_be_visible()

    page = scene.open()
    visit(page, f"/coordination/{eoc}/requests/")
    go(page, "EOC-1: Cots (200)")
    cots = page.locator("#part-requests-request li").first
    expect(cots).to_contain_text(re.compile(r"with Willow EOC for (under )?\d min"))
    act(cots, "Record a supplier", {"Agency": "Willow Scouts", "How many": "120"})
    expect(cots).to_contain_text("80 still needed")
    act(cots, "Order from a vendor", {"Vendor": "Camp Supply"})

    phone.reload()
    for supplier in ["Willow Scouts", "Camp Supply"]:
        act(row(phone, f"from {supplier}"), "Delivered")
    act(phone, "Update", {"Occupancy": "148"})

    visit(page, f"/eocs/{eoc}/log/")
    scene.link.set("cut")
    enter(page, {"What happened": "The levee is seeping", "Significant event": True})
    press(page, "Add to the log")
    expect(page.locator("#unsent li")).to_have_count(1)
    expect(field(page, "Significant event")).not_to_be_checked()
    scene.link.set("up")
    expect(page.locator("#part-eoc_log-significant")).to_contain_text("The levee is seeping")

    go(page, "Report")
    with page.expect_navigation():
        press(page, "Draft a report")
    is_live(page)
    act(page, "Write the narrative", {"Summary": "The river crests tonight."})
    expect(page.locator("#report")).to_contain_text("The river crests")
    act(page, "Approve and issue")
    expect(page.locator("#report h2")).to_contain_text("Situation report 1")
    assert flaws_of(page) == []
    page.set_viewport_size(PHONE["viewport"])
    requests = page.locator("#section-requests .scrolls")
    assert requests.evaluate("table => table.scrollWidth <= table.clientWidth")

    [report] = admin.all(f"eoc-reports/?eoc={eoc}")
    pdf = admin.send("GET", f"eoc-reports/{report['id']}/report.pdf").content
    first, *rest = (" ".join(each.split()) for each in pages_of(pdf))
    assert "148 People sheltered" in first
    for words in ["Cots (200)", "200 arrived", "Willow Scouts (120)", "Camp Supply (80)", "levee"]:
        assert words in " ".join(rest)
    go(page, "Briefing view")
    expect(page.locator(".report-figures")).to_contain_text("148")
    assert flaws_of(page) == []
