"""The forms of planning, demobilization and finance, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import WHY, act, go, panel, row, tap, visit
from tests.support.client import from_now
from tests.support.planning import blank_pdf


def send_all(page, admin, agency):
    fire = admin.post("incidents/", name="Quarry", agency=agency)["id"]

    def add(route, **body):
        return admin.post(f"{route}/", incident=fire, **body)["id"]

    visit(page, f"/incidents/{fire}/")
    act(page, "Take command")
    for name in ["Engine 41", "Engine 42"]:
        add("check-ins", name=name, kind="engine", personnel=3)
    add("elements", position="division_supervisor", name="A")
    add("operational-periods", ends_at=from_now(hours=12))
    add("situation-reports", acres=40)
    aims = add("objective-sets", objectives=[{"text": "Hold the rim"}])
    go(page, "Command")
    act(page, "Initial report", {"Unit": "Engine 41"})
    go(page, "Overview")
    act(page.locator(f"#row-{aims}"), "Concur")
    tap(page, "Mark met")
    tap(page, "Not met")
    draft(page)
    report(page)
    demobilize(page, admin)
    count_the_cost(page, agency)


def draft(page):
    go(page, "Planning")
    act(page, "Schedule a meeting", {"Title": "Cooperators", "Starts": "0600"})
    with page.expect_navigation():
        row(page, "Period 1").get_by_role("button", name="Begin the plan").click()
    act(panel(page, "Emphasis"), "Edit", {"Weather and awareness": "Hot"})
    act(panel(page, "Safety message"), "Edit", {"Safety message": "Drink water"})
    act(panel(page, "Radio plan"), "Edit", {"Special instructions": "Plain speech"})
    act(page, "Procedures", {"Emergency procedures": "Call the medic"})
    act(page, "Add a medical service", {"Name": "General", "Kind": "Hospital"})
    act(row(page, "General"), "Edit", {"Location": "Town"})
    tap(row(page, "Town"), "Remove")
    file = {"name": "map.pdf", "mimeType": "application/pdf", "buffer": blank_pdf()}
    act(page, "Attach a file", {"Title": "Traffic plan", "File": file})
    tap(row(page, "Traffic plan"), "Print with the plan")
    tap(row(page, "In the plan"), "Remove")

    assignments = panel(page, "Assignments")
    tap(row(assignments, "Division A"), "Drop")
    expect(assignments).not_to_contain_text("Division A")
    act(page, "Add an assignment", {"For": "Division A", "Work": "Cut line"})
    act(row(assignments, "Cut line"), "Edit", {"Special instructions": "Stay upwind"})
    act(row(assignments, "Stay upwind"), "Units", {"Engine 41 (available)": True})
    act(row(assignments, "Engine 41"), "Needs", {"Dozer": "2"})
    tap(page, "Request the shortfall")
    expect(page.locator("#row-need-dozer td")).to_have_text(["2", "0", "2", "0"])
    plan = page.get_by_role("region", name="The plan")
    act(plan, "Ask for changes", {"What must change": "Name a supervisor"})
    act(plan, "Approve", {"Comment": "Briefed by radio"})
    with page.expect_navigation():
        plan.get_by_role("button", name="Begin an amendment").click()
    act(plan, "Discard")


def report(page):
    go(page, "Situation")
    act(row(page, "40 acres"), "Approve")
    act(page, "Set the interval", {"Hours between reports": "6"})
    go(page, "Messages")
    act(page, "Send a message", {"To": "chief, Command", "Subject": "Fuel", "Message": "When?"})
    go(page, "Home")
    act(row(page, "Fuel"), "Reply", {"Your reply": "At noon"})
    page.go_back()


def demobilize(page, admin):
    go(page, "Demobilization")
    going, surplus, days = (
        panel(page, each) for each in ["Planned releases", "Surplus units", "Last work days"]
    )
    act(row(days, "Engine 42"), "Change last work day", {"Works until": "0600"})
    act(row(days, "Engine 42"), "Surplus")
    tap(row(surplus, "Engine 42"), "Still needed")
    act(row(days, "Engine 41"), "Surplus")
    act(row(surplus, "Engine 41"), "Plan release", {"Release at": "0600"})
    act(row(going, "Engine 41"), "Change the plan", {"Destination": "Station 5"})
    act(row(going, "Station 5"), "Cancel the plan")

    [unit] = admin.all("check-ins/?search=Engine 41")
    clerk = admin.enroll("clerk", unit["agency"])
    post = {"position": "demobilization_unit_leader", "person": clerk.person}
    admin.post("appointments/", incident=unit["incident"], **post)
    signers = ["supply_unit_leader", "time_unit_leader"]
    plan = {"release_at": from_now(hours=1), "required_sign_offs": signers}
    clerk.post("demobilizations/", check_in=unit["id"], **plan)
    tap(going, "Approve")
    act(going, "Notified")
    act(going, "Sign off", {"For": "Supply unit"})
    act(going, "Waive the check-out", WHY)
    act(going, "Departed")
    act(row(going, "Engine 41"), "Arrival time", {"Estimated arrival": "0600"})


def count_the_cost(page, agency):
    go(page, "Finance")
    act(page, "Set a rate", {"Agency": "Alder Fire", "Equipment, dollars per hour": "$1,200.50"})
    expect(panel(page, "Rates")).to_contain_text("$1,200.50")
    yesterday = {"From: date": "2025-01-01", "To: date": "2025-01-01"}
    travel = {"From": "0600", "To": "0800", "Duty status": "Work"}
    act(row(page, "Engine 42"), "Correct", travel | yesterday | WHY)
    act(page, "Record a purchase", {"What was purchased": "Meals", "Dollars": "17.91"})
    act(row(page, "Meals"), "Strike", WHY)
    act(page, "Record the shares", {"Basis for the shares": "Ours alone"})
    claim = {"Claimant": "Orchard", "Kind": "Property damage", "What happened": "A fence"}
    act(page, "Record a claim", claim)
    act(row(page, "Orchard"), "Edit", {"Dollars": "900"})
    act(row(page, "$900.00"), "Resolve")
    expect(row(page, "Orchard")).to_contain_text("Settled")
    visit(page, f"/agencies/{agency}/")
    act(page, "Set a rate", {"Each person, dollars per hour": "30"})
    act(row(page, "$30.00"), "Strike", WHY)
