"""Each form in the catalogue is reached by its button, filled in by its labels, and accepted."""

import json

from playwright.sync_api import expect

from console.forms.catalog import FORMS
from tests.browser import (
    assistance_forms,
    board_forms,
    closure_forms,
    coordination_forms,
    drawing_forms,
    evacuation_forms,
    fireground_forms,
    information_forms,
    planning_forms,
    public_site_forms,
    seat_forms,
    street_forms,
    supply_forms,
)
from tests.browser.browsers import (
    PASSWORD,
    WHY,
    act,
    enter,
    go,
    is_live,
    panel,
    press,
    row,
    secret_shown,
    send_on_page,
    sign_in,
    visit,
)
from tests.support.client import box
from tests.support.identity_provider import CLIENT, Provider

NOTE_SENDINGS = """document.addEventListener("submit", ({ target }) => {
    if (target.dataset.source) noteSending(target.dataset.source.split("/")[2]);
}, true)"""


def shape(*corners):
    feature = {"type": "Feature", "properties": {}, "geometry": box(*corners)}
    content = json.dumps({"type": "FeatureCollection", "features": [feature]}).encode()
    return {"name": "shape.geojson", "mimeType": "application/geo+json", "buffer": content}


def administer(page):
    go(page, "Administration", "Jurisdictions")
    county = {"Name": "Alder County", "Code": "ALD", "Kind": "County"}
    act(page, "Add a jurisdiction", county | {"Boundary": shape(0, 0, 1, 1)})
    act(row(page, "Alder County"), "Edit", {"Time zone": "America/Denver"})
    act(row(page, "America/Denver"), "Set boundary", {"Boundary": shape(0, 0, 2, 2)})

    go(page, "Accounts")
    act(page, "Add an account", {"Username": "aide", "Name": "Aide"})
    act(page, "Set a password", {"New password": PASSWORD})
    act(page, "Edit", {"Email": "aide@example.org"})
    act(page, "Issue a token", {"Program that will use it": "Dispatch gateway"})
    assert secret_shown(page).startswith("macs_")
    act(row(page, "Dispatch gateway"), "Revoke")
    expect(row(page, "Dispatch gateway")).to_have_count(0)

    go(page, "Administration")
    act(page, "Add an agency", {"Name": "Birch Fire", "Short code": "BF"})
    act(page.locator(".heading"), "Edit", {"State": "CO"})
    act(page, "Allow publishing")
    act(page, "Stop allowing")
    for discipline in ["Fire", "Public works"]:
        act(page, "Give authority", {"Jurisdiction": ["Alder County"], "Discipline": discipline})
    act(row(page, "Public works"), "End")
    act(page, "Add a person", {"Name": "Birch chief"})
    act(row(page, "Birch chief"), "Edit", {"Rank or title": "Battalion"})
    act(row(page, "Battalion"), "Invite")
    assert "/join/" in secret_shown(page)
    act(row(page, "Invited"), "Withdraw")
    act(page, "Invite someone", {"Their name": "Newcomer"})
    secret_shown(page)
    act(page, "Add a unit", {"Call sign": "Engine 5", "Kind": "Engine"})
    act(row(page, "Engine 5"), "Edit", {"People": "4"})
    expect(row(page, "Engine 5")).to_contain_text("4 people")
    act(page, "Add an account", {"Account": ["Aide"]})
    act(row(page, "Member · aide"), "Change role", {"Role": "Dispatcher"})
    act(row(page, "Dispatcher · aide"), "Remove")

    go(page, "Administration", "EOCs")
    act(page, "Set up an EOC", {"Name": "County EOC"})
    act(page.locator(".heading"), "Edit", {"Location": "Courthouse"})
    act(page, "Add a jurisdiction", {"Jurisdiction": ["Alder County"]})
    act(page, "Remove a jurisdiction")
    act(page, "Add a jurisdiction", {"Jurisdiction": ["Alder County"]})
    act(page, "Add to the staff", {"Person": ["Birch chief"]})
    act(row(page, "Birch chief"), "Remove")


def command(page, aide):
    go(page, "Home")
    act(page, "Open an incident", {"Incident name": "Spare"})
    act(page, "Record who has command", {"Person": "Night captain"})
    act(page, "Assign the lead", {"Lead agency": ["Birch Fire"]})
    act(page, "Close the incident")
    act(page, "Reopen", WHY)
    go(page, "Home")
    act(page, "Open an incident", {"Incident name": "Ridge"})
    act(panel(page, "Details"), "Edit", {"Location": "Mill Road"})
    act(page, "Take command")
    act(panel(page, "Command"), "Change", {"Command post": "Fairgrounds"})
    act(page, "Report the situation", {"Acres": "12.5"})
    go(page, "Open the map")
    act(page, "Upload a perimeter", {"GeoJSON file": shape(0.1, 0.1, 0.2, 0.2)})
    expect(page.locator("#map .perimeter")).to_be_visible()
    go(page, "Overview")
    act(
        row(page, "Consider a unified command"),
        "Acknowledge",
        {"Why it is not being resolved now": "On their way"},
    )
    act(row(page, "On their way"), "Unify command", {"Person": ["Birch chief"]})
    expect(page.get_by_text("Warnings")).to_have_count(0)

    act(page, "Propose objectives", {"Life safety": "Clear the road\nSearch the mill"})
    act(row(page, "Commander for Birch"), "Name a recorder", {"Account": ["Aide"]})
    act(aide, "Dissent", {"What must change": "Add the school"})
    expect(page.locator(".stances")).to_contain_text("Birch chief (verbally, to Aide)")
    act(page, "Concur")
    act(row(page, "Records verbal"), "Dismiss")
    act(row(page, "Commander for Birch"), "Leave command")
    press(page, "Put in effect")
    expect(panel(page, "Objectives")).to_contain_text("In effect")

    act(page, "Appoint", {"Position": "Safety officer", "Person": "Safety captain"})
    act(row(page, "Safety captain"), "Stand down")
    act(page, "Schedule a period", {"Ends": "0600", "Ends: date": "2040-01-01"})
    act(row(page, "Period 1"), "Change", {"Hours in the next period": ""})
    act(page, "Schedule a period", {"Ends": "0600", "Ends: date": "2040-01-02"})
    act(row(page, "Period 2"), "Cancel")
    act(page, "Add to the log", {"What happened": "A mistake"})
    act(page, "Strike", WHY)
    expect(page.locator("s")).to_have_text("A mistake")
    act(page, "Restrict", WHY)
    act(page, "Give access", {"Account": ["Aide"]})
    act(row(page, "Has individual access"), "Remove access")
    act(page, "Lift the restriction", WHY)


def work_the_desk(page, visitor):
    go(page, "Liaison")
    send_on_page(page, "Add an expected agency", {"Agency expected": "Gas Utility"})
    act(row(page, "Gas Utility"), "Edit", {"Notes": "Two trucks"})
    press(row(page, "Two trucks"), "Arrived")
    act(page, "Add a representative", {"Representative's name": "Day engineer"})
    act(row(page, "Day engineer"), "Edit", {"Phone": "555-0100"})
    act(row(page, "555-0100"), "Relieve", {"Representative's name": "Night engineer"})
    act(row(page, "Night engineer"), "Check out")
    expect(row(page, "Night engineer")).to_have_count(0)
    act(row(page, "Gas Utility"), "Release")
    expect(panel(page, "Released")).to_contain_text("Gas Utility")
    rail = {"Agency": "Railway", "Representative's name": "Yardmaster"}
    send_on_page(page, "Check in a representative", rail)
    act(row(page, "Yardmaster"), "Cover another incident", {"Incident": "Spare"})

    send_on_page(page, "Add an agency that is here", {"Agency that is here": "Food Bank"})
    act(row(page, "Food Bank"), "Release")

    act(page, "Make a poster")
    address = page.locator(".address").inner_text()
    go(page, "Back to the liaison desk")
    for name, decision in [("Prankster", "Decline"), ("Nurse", "Confirm")]:
        visitor.goto(address)
        enter(visitor, {"Your name": name, "Your agency or organization": "bf"})
        press(visitor, "Join the queue")
        act(row(page, name), decision)
    expect(page.get_by_role("region", name="Present", exact=True)).to_contain_text("Nurse")
    act(page, "Deactivate")

    go(page, "Resources")
    for unit in ["Engine 5", "Engine 6"]:
        send_on_page(page, "Check in a unit", {"Call sign": unit, "Unit's agency": ["Birch Fire"]})
    expect(row(page, "Engine 5")).to_contain_text("Engine · 4 people")
    act(row(page, "Engine 5"), "Edit", {"Location": "Staging"})
    act(row(page, "Engine 6"), "Move")
    expect(row(page, "Engine 6")).to_have_count(0)
    act(row(page, "Engine 5"), "Amend", {"Call sign": "Engine 55"} | WHY)
    act(row(page, "Engine 55"), "Release")
    mistake = {"Call sign": "Enigne 8", "Unit's agency": ["Birch Fire"]}
    send_on_page(page, "Check in a unit", mistake)
    act(row(page, "Enigne 8"), "Strike entry", WHY)
    expect(row(page, "Enigne 8")).to_have_count(0)
    page.get_by_label("Released", exact=True).check()
    act(row(page, "Engine 55"), "Undo release", WHY)
    page.get_by_label("Released", exact=True).uncheck()
    act(row(page, "Engine 55"), "Release")


def manage_signing_in(page, admin, agency, installation, browsers):
    visit(page, f"/agencies/{agency}/")
    details = {"Name": "Alder ID", "Issuer": "https://id.invalid", "Client id": "macs"}
    act(page, "Add a provider", details | {"Client secret": "first"})
    act(row(page, "Alder ID"), "Replace the secret", {"Client secret": "second"})
    act(row(page, "Alder ID"), "Stop using it")
    with Provider() as provider:
        admin.post(
            "identity-providers/", agency=agency, name="Own", issuer=provider.issuer, **CLIENT
        )
        browsers.expect_errors(f"left the server: {provider.issuer}")
        go(page, "chief")
        press(page, "Link")
        enter(page, {"Password": PASSWORD})
        press(page, "Continue")
        expect(row(page, "Own")).to_contain_text("Linked")
    is_live(page)
    act(row(page, "Own"), "Unlink")
    lost = admin.post("accounts/", username="lost")["id"]
    installation.sql("UPDATE core_account SET has_second_factor = true WHERE username = 'lost'")
    visit(page, f"/accounts/{lost}/")
    act(page, "Reset", WHY)


def answer_offers(page, admin, chief):
    for name in ["Hazel", "Larch"]:
        agency = admin.post("agencies/", name=f"{name} Rescue", code=name)["id"]
        inviter = admin.enroll(name.lower(), agency, role="administrator")
        inviter.post("memberships/", agency=agency, account=chief)
    for name, button in [("Hazel Rescue", "Decline"), ("Larch Rescue", "Join")]:
        visit(page, "/")
        press(row(page, name), button)
        expect(row(page, name)).to_have_count(0)


def look_back(page):
    go(page, "Incidents", "Ridge")
    act(row(page, "Detour"), "Strike", WHY)
    go(page, "After action")
    act(page, "Add an item", {"Observation": "Flat batteries", "Due date": "2040-01-31"})
    act(row(page, "due Jan 31, 2040"), "Edit", {"Owner": "Supply"})
    act(row(page, "assigned to Supply"), "Mark done")
    expect(row(page, "Completed")).to_contain_text("due Jan 31, 2040")
    act(page, "Add an item", {"Observation": "Cold coffee"})
    act(row(page, "Cold coffee"), "Drop", WHY)


def coordinate(page):
    go(page, "EOC picture", "County EOC")
    act(page, "Set priorities")
    go(page, "Area command")
    act(page, "Establish an area command", {"Name": "Basin", "Ridge": True})
    act(page.locator(".heading"), "Edit", {"Location": "Armory"})
    act(page, "Add an incident")
    expect(page.locator(".incidents tbody th")).to_contain_text(["Ridge", "Spare"])
    act(row(page, "Spare"), "Remove")
    go(page, "Command")
    act(page, "Appoint", {"Position": "Area commander", "Person": ["Birch chief"]})
    act(panel(page, "Staff"), "Remove")
    act(page.locator(".heading"), "Stand down")
    expect(page.locator("h1")).to_contain_text("Stood down")


def set_up_a_place(page):
    go(page, "Administration", "Guided setup")
    act(page, "Enter another place", {"Name of the place": "Isle", "Time zone": "Europe/London"})
    act(page, "Draw the boundary", {"Boundary points": "50, -6\n50, -5\n51, -5"})
    go(page, "County")
    for values in [{"County": ["Travis County, Texas"]}, {}, {}]:
        enter(page, values)
        with page.expect_navigation():
            press(page, "Continue")
    enter(page, {"Colleagues": "Ana Ruiz, PIO"})
    with page.expect_navigation():
        press(page, "Make invitations")


def place_an_incident(page, admin):
    agency = admin.post("agencies/", name="Cedar Fire", code="CF")["id"]
    stray = admin.post("incidents/", name="Stray", agency=agency, latitude=50, longitude=50)["id"]
    county = admin.post("jurisdictions/", name="Cedar County", code="CED")["id"]
    admin.post("eocs/", name="Cedar EOC", jurisdictions=[county])
    visit(page, f"/incidents/{stray}/")
    page.get_by_role("button", name="Place it in").first.click()
    expect(page.get_by_text("No EOC will see this incident")).to_have_count(0)

    admin.post(f"jurisdictions/{county}/set-boundary/", boundary=box(-51, 49, -49, 51))
    admin.patch(f"incidents/{stray}/", origin=county)
    visit(page, f"/incidents/{stray}/")
    press(page, "Move it there")
    expect(page.get_by_text("Did you mean")).to_have_count(0)

    liaison = {"incident": stray, "agency_name": "Ceder Fire", "name": "Joe Hart"}
    admin.post("representatives/", **liaison)
    visit(page, f"/incidents/{stray}/liaison/")
    act(row(page, "Joe Hart"), "Change agency", {"Agency": ["Cedar Fire"]})
    expect(page.locator("main").get_by_text("Added at an incident")).to_have_count(0)


def test_every_form_is_accepted(installation, admin, browsers):
    agency = admin.post("agencies/", name="Alder Fire", code="AF")["id"]
    chief = admin.post("accounts/", username="chief", password=PASSWORD, is_admin=True)["id"]
    admin.post("memberships/", agency=agency, account=chief, role="administrator")
    sent = set()

    def open_browser():
        page = browsers.open(installation.port)
        page.context.expose_function("noteSending", lambda name: sent.add(name))
        page.context.add_init_script(NOTE_SENDINGS)
        return page

    page = sign_in(open_browser(), "chief")
    administer(page)
    street_forms.send_all(page)
    aide = sign_in(open_browser(), "aide")
    # The aide loses access with a page open, which then finds that the incident's parts are gone.
    browsers.expect_errors(r"404.*(\?part=frame|/incidents/[^/]+/(\?part=|log/)|/picture/layers/)")
    command(page, aide)
    work_the_desk(page, open_browser())
    admin.post(f"agencies/{agency}/allow-publishing/")
    information_forms.send_all(page, admin, chief)
    look_back(page)
    coordinate(page)
    fireground_forms.send_all(page, admin, agency, open_browser)
    coordination_forms.send_all(page, admin, agency)
    planning_forms.send_all(page, admin, agency)
    board_forms.send_all(page, admin)
    seat_forms.send_all(page, admin)
    supply_forms.send_all(page, admin, agency)
    closure_forms.send_all(page, admin, agency)
    drawing_forms.send_all(page, admin, agency)
    assistance_forms.send_all(page, admin, agency)
    evacuation_forms.send_all(page, admin, agency)
    public_site_forms.send_all(page, admin, agency)
    information_forms.connect_other_systems(page, admin, agency, chief)
    manage_signing_in(page, admin, agency, installation, browsers)
    answer_offers(page, admin, chief)
    place_an_incident(page, admin)
    set_up_a_place(page)
    visit(page, f"/accounts/{chief}/")
    act(page, "Change password", {"Current password": PASSWORD, "New password": PASSWORD[::-1]})
    sign_in(page, "chief", PASSWORD[::-1])

    assert FORMS.keys() - sent == set()
