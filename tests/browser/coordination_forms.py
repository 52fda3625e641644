"""The forms of teams, complexes, requests, area command and the EOC, each sent once."""

from playwright.sync_api import expect

from tests.browser.browsers import WHY, act, go, panel, press, row, send_on_page, tap, visit

LATER = {"Ends": "0600", "Ends: date": "2040-01-01"}


def send_all(page, admin, agency):
    [eoc], [me] = admin.all("eocs/"), admin.all("accounts/?search=chief")
    north, south, west = fires = [
        admin.post("incidents/", name=name, agency=agency)["id"]
        for name in ["North", "South", "West"]
    ]
    for fire in fires:
        admin.post(f"incidents/{fire}/establish-command/", name=f"Captain {fires.index(fire)}")
    area = admin.post("area-commands/", name="Foothills", incidents=[north, south])["id"]
    for who in [{"person": me["person"]}, {"name": "Second chief", "agency": agency}]:
        admin.post("area-appointments/", area_command=area, position="area_commander", **who)
    lend(page, admin, agency)
    run_area_command(page, area)
    bring_in_a_team(page, north)
    request(page, admin, area, south)
    hold_and_reassign(page, area)
    decide_for_a_restricted_incident(page, admin, area, agency)
    combine(page, north, west)
    run_the_eoc(page, admin, eoc["id"], me["person"])


def hold_and_reassign(page, area):
    visit(page, f"/area-commands/{area}/resources/")
    for kind in ["Air tanker", "Dozer", "Boat"]:
        act(page, "Order to the base", {"Agency": ["Alder Fire"], "Kind": kind})
    act(row(page, "1 dozer from"), "Decline", WHY)
    act(row(page, "1 boat from"), "Not needed")
    act(row(page, "1 air tanker from"), "Commit", {"Call sign": "Tanker 1"})
    act(row(page, "Tanker 1"), "Change", {"Note": "Fuel first"})
    tap(row(page, "Fuel first"), "Arrived")
    act(row(page, "At the base"), "Deploy", {"Send to": "North"})
    units = panel(page, "Critical and surplus units")
    act(units.locator("li", has_text="Tanker 1"), "Reassign", {"Send to": "South"})
    expect(units.locator("li", has_text="Tanker 1")).to_contain_text("South")


def decide_for_a_restricted_incident(page, admin, area, agency):
    owner = admin.enroll("investigator", agency)
    fire = owner.post("incidents/", name="Sealed", agency=agency)
    owner.post(f"incidents/{fire['id']}/establish-command/")
    admin.post(f"area-commands/{area}/add-incident/", incident=fire["id"])
    owner.post(f"incidents/{fire['id']}/restrict/", reason="A crime scene")
    for kind in ["helicopter", "air_tanker"]:
        owner.post("resource-requests/", incident=fire["id"], kind=kind)
    visit(page, f"/coordination/{area}/requests/")
    tap(row(page, "Request for 1 helicopter at"), "Approve")
    act(row(page, "Request for 1 air tanker at"), "Deny", WHY)
    visit(page, "/incidents/")
    act(row(page, fire["number"]), "Take emergency access", WHY)
    act(panel(page, "Details"), "End emergency access")


def lend(page, admin, agency):
    for number in range(1, 4):
        admin.post("resources/", agency=agency, name=f"Copter {number}", kind="helicopter")
    visit(page, f"/agencies/{agency}/")
    act(page, "Add an agreement", {"Borrowing agency": ["Birch Fire"], "Engine": True})
    act(row(page, "Aid from"), "Edit", {"Dozer": True})
    act(row(page, "Dozer"), "End")
    act(page, "Set a minimum", {"Kind": "Boat", "Keep at home": "1"})
    expect(panel(page, "Mutual aid")).to_contain_text("1 boat at home")


def run_area_command(page, area):
    visit(page, f"/area-commands/{area}/command/")
    act(page, "Propose agreement", {"Working agreement": "We take turns."})
    act(page, "Agree")
    tap(row(page, "Set the meeting schedule"), "Done")
    act(
        page,
        "Sign a delegation",
        {"On behalf of": "Alder Fire", "Scope": "All the fires"} | LATER,
    )
    act(row(page, "All the fires"), "Amend", {"Limits": "No dozers"})
    go(page, "Compare")
    act(page, "Set objectives", {"Objectives": "Keep the highway open"})
    go(page, "Priorities")
    act(page, "Criteria", {"Injuries (life safety)": "5"})
    tap(page, "Use this order")
    go(page, "Decisions")
    act(page, "Log a decision", {"Subject": "Night flying", "Decision": "None"})
    act(page, "Schedule a period", {"Ends": "0600", "Ends: date": "2040-01-01"})
    act(row(page, "Period 1"), "Change", {"Hours in the next period": ""})
    act(page, "Schedule a meeting", {"Title": "Strategy", "Starts": "0600"})
    act(row(page, "Strategy"), "Edit", {"Location": "Armory"})
    act(row(page, "Armory"), "Cancel the meeting")
    for task in ["Call the railway", "Find cots"]:
        act(page, "Assign a task", {"Task": task, "Owner": ["Birch chief"]})
    act(row(page, "railway"), "Edit", {"Due": "0600"})
    act(row(page, "railway"), "Done")
    act(row(page, "cots"), "Cancel the task")


def bring_in_a_team(page, fire):
    go(page, "Administration", "Teams")
    act(page, "Form a team", {"Name": "Team 1", "Type": "2"})
    act(page.locator(".heading"), "Edit", {"On-call period starts": "0800"})
    for position, name in [("Incident commander", "Team leader"), ("Safety officer", "Marshal")]:
        act(page, "Add to the roster", {"Position": position, "Person": name})
    act(row(page, "Marshal"), "Edit", {"Available": False})
    act(row(page, "Not available"), "Remove")
    visit(page, f"/incidents/{fire}/command/")
    act(page, "Delegate", {"Scope": "This fire"})
    act(row(page, "This fire"), "End delegation")
    act(page, "Delegate", {"Scope": "Support only"})
    act(row(page, "Support only"), "Add a team, keep command", {"In-briefing": "Help us"})
    act(page, "Release the team", {"Out-briefing": "Thank you"})
    act(page, "Delegate", {"Scope": "This fire again"})
    act(page, "Mobilize a team", {"In-briefing": "It is windy"})
    expect(page.get_by_label("State of the incident")).to_contain_text("Team leader")
    act(page, "Transfer command back", {"Person": "Captain 0", "Out-briefing": "It is out"})
    expect(page.get_by_label("State of the incident")).to_contain_text("Captain 0")


def request(page, admin, area, fire):
    visit(page, f"/incidents/{fire}/chart/")
    act(page, "Add a restriction", {"Center": "0.5, 0.5"})
    act(row(page, "5 NM"), "Edit", {"Radius, in nautical miles": "7"})
    act(row(page, "7 NM"), "Lifted")
    go(page, "Requests")
    for kind in ["Helicopter", "Dozer", "Boat"]:
        send_on_page(page, "Request resources", {"Kind": kind, "How many": "4"})
        expect(row(page, f"4 {kind.lower()}s")).to_be_visible()

    def wanted(number):
        return page.locator("#part-requests-list > ul > li", has_text=f"R-{number}:")

    act(wanted(2), "Change", {"How many": "1"})
    act(wanted(2), "Unable to fill", WHY)
    act(wanted(3), "Cancel the request")
    visit(page, f"/coordination/{area}/requests/")
    # An area commander, though also the agency's administrator.
    tap(wanted(1), "Approve")
    act(wanted(1), "Offer a unit", {"Unit": "Copter 1, helicopter"})
    tap(row(page, "Copter 1"), "Accept")
    act(wanted(1), "Ask an agency", {"Agency": ["Alder Fire"], "How many": "2"})
    act(row(page, "A unit of"), "Offer a substitute", {"Call sign": "Copter 9"})
    act(row(page, "Copter 9"), "Not needed")
    act(row(page, "A unit of"), "Commit", {"Unit": "Copter 2, helicopter"})
    act(row(page, "Copter 2"), "Decline")
    expect(row(page, "Copter 2")).to_contain_text("Declined")
    go(page, "Allocate")
    with page.expect_navigation():
        press(page, "Approve the plan")
    admin.patch(f"resource-requests/{admin.all('fills/')[0]['request']}/", quantity=9)
    tap(wanted(1), "Approve")
    act(wanted(1), "Escalate")
    tap(row(page, "Copter 1"), "Arrived")

    for decision in ["Deny", "Approve"]:
        visit(page, f"/incidents/{fire}/resources/")
        act(row(page, "Copter 1"), "Ask area command")
        go(page, "Home")
        if decision == "Deny":
            act(row(page, "Release of Copter 1"), decision, WHY)
        else:
            tap(row(page, "Release of Copter 1"), decision)


def combine(page, first, last):
    visit(page, f"/incidents/{first}/command/")
    act(page, "Form a complex", {"Name of the complex": "Foothills Complex", "South": True})
    act(page, "Add to the complex", {"Incident": "West"})
    act(row(page, "West Branch"), "Split out")
    visit(page, f"/incidents/{last}/command/")
    expect(page.get_by_label("State of the incident")).to_contain_text("Captain 2")


def run_the_eoc(page, admin, eoc, me):
    admin.post("eocs/", name="State EOC")
    admin.post("eoc-members/", eoc=eoc, person=me)
    visit(page, f"/eocs/{eoc}/")
    act(page.locator(".heading"), "Set parent EOC", {"Escalates to": "State EOC"})
    act(page, "Activate", {"Level": "Full activation"})
    act(page, "Open a DOC", {"Agency": ["Birch Fire"]})
    act(page, "Add an agency", {"Agency": ["Birch Fire"]})
    tap(panel(page, "MAC group"), "Remove")
    act(page, "Plan a shift", {"Name": "Night", "Starts": "1800", "chief": True} | LATER)
    act(row(page, "Night"), "Edit", {"Handover notes": "Watch the wind"})
    act(row(page, "Night"), "Take over")
    expect(row(page, "On duty")).to_contain_text("Watch the wind")
    act(row(page, "Night"), "End the shift")
    go(page, "Decisions")
    for question in ["Curfew", "Proclamation"]:
        act(page, "Raise an issue", {"Question": question})
    act(row(page, "Curfew"), "Decide", {"Decision": "From 2100"})
    act(row(page, "Proclamation"), "Escalate")
