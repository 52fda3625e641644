"""The forms of public information, for test_every_form."""

from playwright.sync_api import expect

from tests.browser.browsers import WHY, act, go, panel, row, secret_shown, tap, visit
from tests.support.information import cap
from tests.support.planning import blank_pdf
from tests.support.servers import WebServer

BLANKS = {"Area": "Larch Hollow", "Route": "Mill Road"}


def send_all(page, admin, account):
    go(page, "Releases")
    act(page, "Draft a release", {"Kind": "Social post", "Headline": "Unwanted", "Text": "No."})
    act(page, "Edit", {"Text": "Never mind."})
    act(page.locator(".heading"), "Discard")
    go(page, "JIC")
    act(page, "Open a JIC", {"Name": "Ridge JIC", "Spare": True})
    center = page.url
    staff_the_center(page)
    act(row(page, "Ridge"), "Draft a release", {"Headline": "Roads shut", "Text": "Stay away."})
    take_it_through(page)
    go(page, "Ridge")
    set_policy(page)
    # The chief's agency has no authority in the county, so the chief also manages its EOC.
    manager = {"person": admin.get(f"accounts/{account}/")["person"], "role": "manager"}
    post = admin.post("eoc-members/", eoc=admin.all("eocs/")[0]["id"], **manager)["id"]
    prepare_a_notice(page)
    admin.post(f"eoc-members/{post}/end/")
    visit(page, center)
    work_the_desk(page)
    go(page, "JIC")
    act(page, "Evacuation notice", BLANKS)
    act(page.locator(".heading"), "Discard")


def staff_the_center(page):
    act(page.locator(".heading"), "Edit", {"Location": "Library"})
    act(row(page, "Spare"), "Stop serving")
    act(page, "Add an incident", {"Incident": "Ridge"})
    act(page, "Add a site", {"Name": "School"})
    act(page, "Add a member", {"Person": ["Birch chief"]})
    act(row(page, "Birch chief"), "Edit", {"Site": "School"})
    act(row(page, "at School"), "Remove")
    tap(page, "Close the site")
    act(page, "Add a list", {"Name": "Press", "Addresses": "a@example.org\nb@example.org"})
    act(row(page, "2 addresses"), "Addresses", {"a@example.org": True})
    act(row(page, "1 address"), "Edit", {"Name": "Newsrooms"})


def take_it_through(page):
    act(page, "Add a translation", {"Language": "Français", "Headline": "Non", "Text": "Non."})
    act(page, "Edit translation", {"Text": "Restez loin."})
    expect(row(page, "Français")).to_contain_text("Restez loin.")
    act(page, "Remove the translation")
    corners = "0.1, 0.1\n0.2, 0.1\n0.2, 0.2"
    area = {"Boundary points": corners, "Area description": "The mill"}
    act(page, "Make it an alert", {"Event": "Fire Warning"} | area)
    act(page, "Remove the alert")
    file = {"name": "map.pdf", "mimeType": "application/pdf", "buffer": blank_pdf()}
    act(page, "Attach a file", {"Title": "Detour", "File": file})
    tap(row(page, "Detour"), "Attach to the release")
    tap(row(page, "Attached"), "Remove")
    act(page, "Comment", {"Comment": "Too short"})
    act(page, "Ask an agency", {"Agency": "Alder Fire"})
    act(page, "Answer", {"Agency's response": "Agrees"})
    tap(page, "Ask for approval")
    act(page, "Ask for changes", {"What must change": "Which roads?"})
    act(page, "Edit", {"Text": "Arson is likely. Stay off Mill Road."})
    act(page, "Clear the topics", {"Cause": True})
    act(page, "Approve")
    act(page, "Publish later", {"Publish at": "0600", "Publish at: date": "2040-01-01"})
    tap(page, "Cancel the schedule")
    act(page, "Publish")
    # This installation has no mail server.
    tap(row(page, "No mail server"), "Try again now")
    act(page, "Retract", WHY)
    expect(page.locator("h1")).to_contain_text("Retracted")


def set_policy(page):
    act(page, "Restrict a topic", {"Topic": "The plant"})
    act(row(page, "The plant"), "Lift the restriction")
    act(page, "Delegate my approval", {"Person": ["Birch chief"]})
    tap(row(page, "has delegated approval to Birch chief"), "End the delegation")


def prepare_a_notice(page):
    as_template = {"Save as a template that command can approve in advance": True}
    act(page, "Use a template", {"Template": "Evacuation warning"} | as_template)
    template = page.url
    act(page, "Approve for the EOC")
    act(page, "Return for the EOC", {"What must change": "Read it once more"})
    act(page, "Approve")
    act(page, "Issue now", BLANKS)
    with page.expect_navigation():
        page.get_by_role("button", name="Draft a correction").click()
    visit(page, template)
    act(page, "Draft from this template")
    act(page, "Fill in the blanks", BLANKS)
    expect(page.locator("h3").first).to_have_text("Evacuation warning for Larch Hollow")


def work_the_desk(page):
    act(page, "Log an inquiry", {"Outlet": "Radio", "Question": "Which roads?"})
    act(row(page, "Which roads?"), "Edit", {"Reporter": "Night desk"})
    act(row(page, "Night desk"), "Answered", {"What they were told": "Mill Road"})
    expect(row(page, "Night desk")).to_contain_text("Mill Road")
    act(page, "Log a rumor", {"What is being said": "The dam has gone"})
    act(row(page, "The dam"), "Edit", {"Where it was seen or heard": "The market"})
    act(row(page, "The market"), "Dismiss")
    briefing = {"Title": "Morning briefing", "Starts": "0600", "Starts: date": "2040-01-01"}
    act(page, "Schedule a briefing", briefing)
    act(row(page, "Newsrooms"), "End the list")


def connect_other_systems(page, admin, agency, account):
    admin.post("area-commands/", name="Coast")
    go(page, "JIC", "Ridge JIC")
    act(page, "Serve an area command", {"Area command": "Coast"})
    act(page, "Leave the area command")
    act(page, "Stand down")
    act(page, "Reopen")
    with WebServer() as web:
        web.pages["/feed"], web.status = cap("polled"), 503
        visit(page, "/alerts/")
        file = {"name": "alert.xml", "mimeType": "text/xml", "buffer": cap("uploaded")}
        act(page, "Upload alerts", {"File": file})
        act(page, "Add a feed", {"Name": "Weather", "URL": f"{web.url}/feed"})
        expect(panel(page, "Newest first").locator("li")).to_have_count(2)
        act(page, "Stop fetching")

        visit(page, f"/accounts/{account}/")
        act(page, "Add a webhook", {"URL": web.url, "Event types": "agency"})
        assert secret_shown(page).startswith("whsec_")
        admin.patch(f"agencies/{agency}/", state="WY")
        tap(row(page, "The server responded with status 503"), "Try again now")
        act(row(page, web.url), "End")
