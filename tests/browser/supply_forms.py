"""The forms of stock and of requests for items, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import act, go, row, send_on_page, tap, visit


def send_all(page, admin, agency):
    name = admin.get(f"agencies/{agency}/")["name"]
    county = admin.post("jurisdictions/", name="Hazel County", code="HAZ")["id"]
    eoc = admin.post("eocs/", name="Hazel EOC", jurisdictions=[county])["id"]

    visit(page, f"/agencies/{agency}/stock/")
    act(page, "Add an item", {"Item": "Cots", "On hand": "100", "Location": "Depot"})
    act(row(page, "Depot"), "Count", {"On hand": "120"})
    expect(row(page, "Depot")).to_contain_text("120")

    visit(page, f"/coordination/{eoc}/requests/")
    send_on_page(page, "New request", {"What is needed": "Cots", "How many": "200"})
    go(page, "EOC-1: Cots (200)")
    cots = page.locator("#part-requests-request li").first
    act(cots, "Change", {"How many": "240"})
    act(cots, "Assign", {"Agency": [name]})
    act(cots, "Hand it back")
    act(row(page, "Depot"), "Ask for it", {"How many": "100"})
    act(row(page, "Cots (100) from"), "Commit", {"It is lent or rented, and must go back": True})
    act(row(page, "Cots (100) from"), "Delivered")
    act(row(page, "100 on loan"), "Returned", {"How many went back": "40"})
    act(row(page, "60 on loan"), "Change", {"Total cost, in dollars": "250"})
    act(cots, "Order from a vendor", {"Vendor": "Acme Rentals", "How many": "50"})
    act(cots, "Record a supplier", {"Agency": "Hazel Scouts", "How many": "30"})
    act(cots, "We can supply it", {"Agency": name, "How many": "10"})
    act(cots, "Ask an agency", {"Agency": "Hazel Guard"})
    act(row(page, "from Hazel Guard"), "Offer a substitute", {"How it differs": "Mats"})
    tap(row(page, "from Hazel Guard"), "Accept")
    expect(cots).to_contain_text("Filled")

    visit(page, "/requests/")
    page.get_by_label("Send it to").select_option(
        index=page.get_by_label("Send it to").locator("option").count() - 1
    )
    send_on_page(page, "Ask the EOC", {"What is needed": "Ice"})
    expect(row(page, "Ice (1 pallet)")).to_be_visible()

    flood = admin.post("incidents/", name="Hazel Flood", agency=agency)["id"]
    visit(page, f"/incidents/{flood}/requests/")
    send_on_page(page, "Request supplies", {"What is needed": "Sandbags", "How many": "5,000"})
    expect(row(page, "R-1: Sandbags (5,000)")).to_be_visible()

    (board,) = (e["id"] for e in admin.all(f"boards/?scope={eoc}") if e["kind"] == "shelters")
    admin.post("board-rows/", board=board, cells={"name": "Hazel Hall"})
    visit(page, f"/boards/{board}/")
    act(row(page, "Hazel Hall"), "Request supplies", {"What is needed": "Blankets"})
    go(page, "Hazel Hall")
    expect(row(page, "Blankets (1)")).to_contain_text("deliver to Hazel Hall")
