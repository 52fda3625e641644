"""Pages keep up with the server, and never get in the way."""

from playwright.sync_api import expect

from tests.browser.browsers import (
    LINK_ERRORS,
    PHONE,
    enter,
    field,
    is_live,
    press,
    row,
    visit,
)


def test_a_check_in_shows_on_another_screen_without_disturbing_the_typing_there(scene):
    liaison, watcher = scene.open("liaison/", **PHONE), scene.open("liaison/", "second")
    name = field(watcher, "Representative's name")
    name.fill("Half typed")
    name.evaluate("input => { input.setSelectionRange(2, 4); window.neverReloaded = true }")

    enter(liaison, {"Agency": "Gas <b>Utility</b>", "Representative's name": "Duty engineer"})
    press(liaison, "Check in")

    present = watcher.get_by_role("region", name="Present", exact=True)
    expect(present).to_contain_text("Gas <b>Utility</b>")
    expect(present).to_contain_text("Duty engineer")
    expect(present).to_contain_text("No representative with decision authority")
    # This kind of change redraws every part.
    scene.admin.patch(f"incidents/{scene.id}/", name="Ridge Two")
    expect(watcher.locator("h1")).to_have_text("Ridge Two")
    expect(name).to_be_focused()
    typing = name.evaluate("input => [input.value, input.selectionStart, window.neverReloaded]")
    assert typing == ["Half typed", 2, True]


def test_a_burst_of_events_redraws_the_affected_part_once(scene):
    for number in range(10):
        scene.add("representatives", agency_name="Gas Utility", name=f"Engineer {number}")
    page = scene.open("liaison/")
    asked = []
    page.on("request", lambda request: "part=" in request.url and asked.append(request.url))

    [utility] = [each for each in scene.all("participations") if each["role"] == "assisting"]
    scene.admin.post(f"participations/{utility['id']}/release/")
    expect(page.get_by_role("region", name="Released")).to_contain_text("Gas Utility")
    scene.add("arrival-links")
    expect(page.get_by_text("Poster valid until")).to_be_visible()

    assert sum(address.endswith("_roll") for address in asked) == 1
    assert not any(address.endswith(("_forms", "_arrivals")) for address in asked)


def test_an_empty_part_is_not_fetched_until_something_could_fill_it(scene):
    page, asked = scene.open("board/"), []
    page.on("request", lambda request: "part=" in request.url and asked.append(request.url))
    scene.add("check-ins", name="Engine 1")
    expect(page.locator(".tile")).to_have_count(1)
    assert not any(address.endswith("_roll_call") for address in asked)

    scene.add("roll-calls")
    roll_call = page.get_by_role("region", name="PAR", exact=True)
    expect(roll_call).to_contain_text("Engine 1")
    [unit] = scene.all("check-ins")
    scene.admin.patch(f"check-ins/{unit['id']}/", personnel=7)
    expect(roll_call).to_contain_text("7 people")


def test_new_lines_move_neither_the_readers_place_nor_the_focus(scene):
    for number in range(40):
        scene.add("log-entries", text=f"Entry {number}.")
    page = scene.open("log/")
    line = page.locator(".log li", has_text="Entry 10.")
    line.get_by_role("button", name="Strike").focus()
    place = line.bounding_box()["y"]
    assert page.evaluate("scrollY") > 0

    for text in ["Wind shift", "Spot fire"]:
        scene.add("log-entries", text=text)

    expect(page.locator(".log")).to_contain_text("Spot fire")
    expect(line.get_by_role("button", name="Strike")).to_be_focused()
    assert abs(line.bounding_box()["y"] - place) < 1


def test_a_search_of_the_log_stays_live(scene):
    scene.add("log-entries", text="Wind from the west")
    scene.add("log-entries", text="Lunch is here")
    page = scene.open("log/")
    page.get_by_label("Search the log").fill("wind")
    expect(page.locator(".log li")).to_have_count(1)
    scene.add("log-entries", text="Wind has dropped")
    expect(page.locator(".log li")).to_have_count(2)
    expect(page.get_by_label("Search the log")).to_be_focused()


def test_ten_tabs_all_keep_up(scene):
    first = scene.open("log/")
    tabs = [first, *(first.context.new_page() for _ in range(9))]
    for tab in tabs[1:]:
        visit(tab, first.url)
    enter(tabs[-1], {"What happened": "Heard in every tab"})
    press(tabs[-1], "Add to the log")
    for tab in tabs:
        expect(tab.locator(".log")).to_contain_text("Heard in every tab")


def test_a_server_restart_is_shown_and_heals_with_nothing_missed(scene, installation):
    scene.browsers.expect_errors(LINK_ERRORS)
    page = scene.open("log/")
    installation.server.kill()
    installation.server.wait()
    expect(page.locator("#link-warning")).to_contain_text("No connection")
    expect(page.locator("#link-warning")).to_contain_text(" s ago")
    enter(page, {"What happened": "Written while it was down"})
    press(page, "Add to the log")

    scene.link.set("cut")
    installation.serve(port=installation.port)
    scene.add("log-entries", text="Written before the page was back")
    scene.link.set("up")

    is_live(page)
    expect(page.locator("#link-warning")).to_be_hidden()
    for text in ["while it was down", "before the page was back"]:
        expect(page.locator(".log li", has_text=text)).to_have_count(1)


def test_a_link_that_dies_without_a_sound_is_noticed(scene):
    scene.browsers.expect_errors(LINK_ERRORS)
    page = scene.open("log/")
    scene.link.set("silent")
    expect(page.locator("#link-state")).to_have_text("No connection")
    scene.link.set("up")
    is_live(page)


def test_a_page_empties_when_its_incident_is_restricted(scene):
    scene.browsers.expect_errors("404|htmx:afterRequest")
    scene.add("check-ins", name="Engine 9")
    page = scene.open("resources/")
    expect(row(page, "Engine 9")).to_be_visible()
    scene.admin.post(f"incidents/{scene.id}/restrict/", reason="A crime scene")
    expect(page.locator("h1")).to_have_text("You can no longer see this page.")
    assert "Engine 9" not in page.content()
    scene.admin.post(f"incidents/{scene.id}/lift-restriction/", reason="Cleared")
    expect(row(page, "Engine 9")).to_be_visible()


def test_the_watch_on_browsers_catches_errors_and_strays(scene, installation):
    page = scene.open()
    page.evaluate("console.error('planted')")
    # The same server, but not by the address that this browser was given.
    page.goto(f"http://127.0.0.1:{installation.port}/public/")
    faults = " ".join(scene.browsers.unexpected_faults())
    assert "planted" in faults
    assert "A request left the server" in faults
    scene.browsers.expect_errors("planted|A request left")


def test_an_approval_from_another_incident_appears_on_the_open_page(scene):
    page = scene.open("log/")
    admin = scene.admin
    person = admin.get(f"accounts/{scene.accounts['first']}/")["person"]
    flood = admin.post("incidents/", name="Flood", agency=scene.agency)["id"]
    admin.post(f"incidents/{flood}/establish-command/", person=person)
    page.reload()
    is_live(page)
    release = admin.post("releases/", incident=flood, title="Roads", body="Shut.")["id"]
    admin.post(f"releases/{release}/submit/")
    page.get_by_role("link", name="“Roads” at Flood").click()
    expect(page.locator("h1")).to_contain_text("Awaiting approval")
