"""The forms of command, organization, resources, safety and casualties, each sent once."""

from playwright.sync_api import expect

from tests.browser.browsers import (
    PASSWORD,
    WHY,
    act,
    go,
    panel,
    press,
    row,
    send_on_page,
    sheet,
    sign_in,
    tap,
    visit,
)
from tests.support.client import from_now


def send_all(page, admin, agency, open_browser):
    prepare_the_agency(page, admin, agency)
    relieve_a_neighbour(page, admin, agency, open_browser())
    go(page, "Home")
    act(page, "Open an incident", {"Incident name": "Mill", "Kind": "Structure fire"})
    fire = page.url.split("/")[-2]
    county = admin.all("jurisdictions/")[0]["id"]
    admin.patch(f"incidents/{fire}/", origin=county)
    admin.post("authorities/", agency=agency, jurisdiction=county)
    lead(page)
    organize(page)
    direct(page, admin, fire)
    keep_safe(page, admin, fire)
    triage(page)
    go(page, "Board")
    act(page, "Hold and release", {"Engine 2 (available)": True})
    go(page, "Home")
    act(page, "Open an incident", {"Incident name": "Second call"})
    true = admin.get(f"incidents/{fire}/")
    act(page, "Merge", {"Surviving incident": f"Mill, {true['number']}"})
    expect(page.locator("h1")).to_have_text("Mill")
    recall(page, admin, agency)


def recall(page, admin, agency):
    here = {"incident": admin.post("incidents/", name="Shed", agency=agency)["id"]}
    unit = admin.post("check-ins/", name="Tender 5", **here)["id"]
    admin.post("zone-entries/", check_in=unit)
    medic = admin.post("people/", agency=agency, name="Spare medic")["id"]
    admin.post("check-ins/", person=medic, **here)
    visit(page, f"/agencies/{agency}/")
    deployed = panel(page, "At incidents")
    act(deployed.locator("li", has_text="Tender 5"), "Recall", WHY)
    act(deployed.locator("li", has_text="Tender 5"), "Withdraw the recall")
    act(deployed, "Recall all units", {"From": "Shed"})
    act(deployed.locator("li", has_text="Tender 5"), "Withdraw the recall")
    act(deployed.locator("li", has_text="Spare medic"), "Recall")
    expect(deployed).not_to_contain_text("Spare medic")


def prepare_the_agency(page, admin, agency):
    admin.post("people/", agency=agency, name="Duty chief", grade="chief")
    admin.post("resources/", agency=agency, name="Engine 2", kind="engine")
    visit(page, f"/agencies/{agency}/")
    act(page, "Choose a profile", {"Profile": "Command team"})
    procedure = panel(page, "Procedure")
    act(procedure, "Command", {"Times command can be passed (blank: no limit)": "2"})
    act(procedure, "Organization", {"Maximum span of control": "3", "Ideal span of control": "2"})
    act(procedure, "Safety", {"Low air pressure (psi)": "1500"})
    act(procedure, "Alarms and release", {"Ambulance": "1"})
    assert admin.get(f"agencies/{agency}/")["profile_adjustments"] == {
        "most_passes": 2,
        "largest_span": 3,
        "ideal_span": 2,
        "low_air_psi": 1500,
        "each_alarm_adds": {"ambulance": 1},
    }
    act(row(page, "Engine 2"), "Add to the crew", {"Person": "Duty chief"})
    tap(row(page, "Crew: Duty chief"), "Remove from crew: Duty chief")
    chief = panel(page, "Roster").locator("li", has_text="Duty chief")
    act(chief, "Add a qualification", {"Position": "Safety officer"})
    act(chief, "Withdraw: Safety officer")


def lead(page):
    go(page, "Command")
    act(
        page,
        "Record the initial report",
        {"Officer": ["chief"], "Unit": "Engine 1", "Strategy": "Offensive"},
    )
    act(row(page, "Initial report"), "Correct", {"Occupancy": "Sawmill"})
    command = panel(page, "Mill Command")
    act(command, "Correct the name", {"Radio name": "Sawmill Command"} | WHY)
    act(command, "Pass command")
    act(command, "Cancel the transfer")
    act(
        command,
        "Transfer",
        {"To": "Relief chief", "On scene now (check them in if needed)": True},
    )
    act(command, "Brief", {"What is needed": "Water"})
    act(command, "Accept command")
    tap(command, "Announced")
    act(row(page, "Relief chief"), "Assume command", WHY)
    tap(command, "Announced")
    act(page, "Report progress", {"What is being done": "Two lines in"})
    act(page, "Mark a benchmark", {"Benchmark": "Contained"})
    act(row(page, "Contained"), "Strike", WHY)
    act(page, "Strike an alarm")
    act(page.get_by_label("State of the incident"), "Change command level", {"Command level": "1"})

    act(page, "Call by name", {"Duty chief, Alder Fire": True})
    act(row(page, "Duty chief"), "Coming", {"Minutes from now": "15"})
    expect(row(page, "Duty chief")).to_contain_text("in 1")
    tap(row(page, "Duty chief"), "Cannot come")
    act(page, "End the call-out")
    act(page, "Call all", {"All officers in": "Alder County"})


def relieve_a_neighbour(page, admin, agency, other):
    """At another agency's incident, which this agency's officer reached an hour ago."""
    birch, earlier = admin.all("agencies/?search=Birch")[0]["id"], from_now(hours=-1)
    officer = admin.post("accounts/", username="officer", password=PASSWORD)["id"]
    admin.post("memberships/", agency=birch, account=officer)
    barn = {"name": "Barn", "kind": "structure_fire", "started_at": earlier}
    address = f"incidents/{admin.post('incidents/', agency=birch, **barn)['id']}/"
    first = {"name": "Neighbour", "agency": agency, "unit": "Engine 8", "occurred_at": earlier}
    admin.post(f"{address}establish-command/", **first)
    sign_in(other, "officer", then=f"/{address}command/")
    tap(row(other, "Neighbour"), "Ask for command")
    visit(page, f"/{address}command/")
    tap(page, "Search not possible")
    leave_and_return(page, admin, agency, birch, other)


def leave_and_return(page, admin, agency, birch, other):
    """Birch's officer records that the chief has gone from their unified command."""
    people = {each["username"]: each["person"] for each in admin.all("accounts/")}
    shed = admin.post("incidents/", agency=birch, name="Shed")["id"]
    admin.post(f"incidents/{shed}/establish-command/", person=people["officer"])
    admin.post("participations/", incident=shed, agency=agency, role="jurisdictional")
    admin.post("commanders/", incident=shed, person=people["chief"])
    visit(other, f"/incidents/{shed}/command/")
    act(row(other, "Commander for Alder"), "Record as gone", WHY)
    visit(page, f"/incidents/{shed}/command/")
    tap(row(page, "is no longer in command"), "Return to command")
    admin.post(f"incidents/{shed}/close/")


def organize(page):
    go(page, "Chart")
    act(page, "Add a channel", {"Name": "Tac 1"})
    act(row(page, "Tac 1"), "Edit", {"Frequency": "154.280"})
    act(page, "Add to the organization", {"Name": "B"})
    act(sheet(page, "Division Bravo"), "Appoint", {"Person": "Side captain"})
    sheet(page, "Side captain").get_by_role("button", name="Checklist").click()
    tap(page.locator("#dialog"), "Done")
    act(sheet(page, "Division Bravo"), "Edit", {"Radio channel": "Tac 1"})
    act(page, "Use a template")
    act(sheet(page, "Rehab"), "Deactivate")


def direct(page, admin, fire):
    go(page, "Resources")
    team = {"Team's agency": ["Alder Fire"], "Call signs": "Brush 1\nBrush 2", "Kind": "Engine"}
    act(page, "Check in a team", team | {"Leader": "Team leader", "Channel": "Tac 2", "Type": "3"})
    act(page, "Order a unit", {"Call sign": "Truck 1"})
    act(row(page, "Truck 1"), "Due time", {"Due at": "0600"})
    tap(row(page, "Truck 1"), "En route")
    tap(row(page, "Truck 1"), "Arrived")
    card = admin.all("resources/?search=Engine+2")[0]["id"]
    visit(page, f"/resources/{card}/")
    tap(row(page, "Mill"), "Check in here")
    expect(row(page, "Mill")).to_contain_text("Checked in")

    # An empty group does not count toward span of control.
    for number, group in enumerate(admin.all(f"elements/?incident={fire}&search=Group"), 1):
        admin.post("check-ins/", incident=fire, name=f"Tender {number}", element=group["id"])
    visit(page, f"/incidents/{fire}/board/")
    tap(page, "Regroup")
    for ending, values in [
        ("Done", None),
        ("Unable", {"Reason": "No access"}),
        ("Cancel the order", {}),
    ]:
        order = {"Task": f"Work until {ending}", "Reassign it from its current assignment": True}
        act(sheet(page, "Actions for Truck 1"), "Give an order", order)
        act(sheet(page, "Actions for Truck 1"), "Wrong read-back", {"What the unit said": "Rest"})
        tap(sheet(page, "Actions for Truck 1"), "Read back")
        if values is None:
            tap(sheet(page, "Actions for Truck 1"), ending)
        else:
            act(sheet(page, "Actions for Truck 1"), ending, values)
    act(sheet(page, "Actions for Truck 1"), "Out of service", {"Reason": "Mechanical"})
    act(sheet(page, "Actions for Engine 1"), "Going in", {"Place": "Floor 2"})


def keep_safe(page, admin, fire):
    go(page, "Safety")
    act(row(page, "Engine 1"), "Air", {"Lowest pressure in the crew, in psi": "3000"})
    act(page, "Report a hazard", {"Hazard": "Wires down"})
    act(row(page, "Wires down"), "Edit", {"Place": "Side Bravo"})
    act(row(page, "Side Bravo"), "Cleared")
    tap(page, "Start PAR")
    roll_call = page.get_by_role("region", name="PAR", exact=True)
    act(roll_call, "Missing", {"Their names": "Driver"})
    tap(page.get_by_role("region", name="Missing"), "Found")
    tap(row(roll_call, "Side captain"), "Missing")
    tap(row(page.get_by_role("region", name="Missing"), "Side captain"), "Found")
    tap(roll_call, "All here")
    act(roll_call, "End as incomplete", WHY)
    for kind in ["Emergency traffic", "Stop work"]:
        press(page, "Emergency")
        tap(page, kind)
        act(page, "Add details", {"Place": "Roof"})
        for silent in admin.all(f"emergencies/?incident={fire}")[-1]["awaiting"]:
            tap(row(panel(page, "Waiting for acknowledgment"), silent["name"]), "Heard by radio")
        expect(page.get_by_role("region", name="Emergencies")).to_have_count(0)
    admin.post("emergencies/", incident=fire, kind="emergency_traffic")
    tap(page.locator("#alarm"), "Acknowledge")
    act(
        page.get_by_role("region", name="Emergencies"),
        "End the emergency",
        {"How it ended": "All clear"},
    )
    tap(row(page, "Engine 1"), "All out")
    go(page, "Command")
    act(page, "Go defensive")
    act(page, "Override", WHY)
    # Going defensive calls the roll, and nobody is released until they have answered.
    roll_call = admin.all(f"roll-calls/?incident={fire}")[-1]["id"]
    admin.post(f"roll-calls/{roll_call}/abandon/", reason="All are in sight")


def triage(page):
    go(page, "Casualties")
    act(page, "Add a hospital", {"Name": "General"})
    act(row(page, "General"), "Edit", {"Capacity: delayed": "4"})
    for tag in ["T1", "T2", "T3"]:
        send_on_page(page, "Triage", {"Tag": tag, "Category": "Minor"})
        expect(row(page, tag)).to_be_visible()
    act(row(page, "T1"), "Re-triage", {"Category": "Delayed"})
    act(row(page, "T1"), "Treat")
    act(row(page, "T1"), "Transport", {"Hospital": "General (0 of 4 filled)"})
    act(row(page, "T2"), "Discharge")
    act(row(page, "T3"), "Strike", WHY)
    expect(panel(page, "Hospitals")).to_contain_text("Delayed 1 of 4")
