from playwright.sync_api import expect

from tests.browser.browsers import PASSWORD, enter, go, is_live, press, row, visit
from tests.support.authenticator import code_for
from tests.support.identity_provider import CLIENT, Provider


def test_single_sign_on_with_the_second_factor_that_an_agency_requires(scene):
    with Provider() as provider:
        details = {"agency": scene.agency, "name": "Alder ID", "issuer": provider.issuer}
        scene.admin.post("identity-providers/", **details, **CLIENT)
        scene.browsers.expect_errors(f"left the server: {provider.issuer}")
        page = scene.open()
        visit(page, f"/accounts/{scene.accounts['first']}/")
        press(page, "Link")
        enter(page, {"Password": PASSWORD})
        press(page, "Continue")
        expect(row(page, "Alder ID")).to_contain_text("Linked")

        # The open page may try to reconnect before it is replaced, and is refused.
        scene.browsers.expect_errors("WebSocket connection to .* Authentication failed")
        scene.admin.patch(f"agencies/{scene.agency}/", requires_second_factor=True)
        page.goto("/")
        key = page.locator("#key").inner_text()
        enter(page, {"Authenticator code": code_for(key)})
        press(page, "Turn on")
        expect(page.locator("#codes li")).to_have_count(10)
        go(page, "Continue")

        press(page, "Sign out")
        press(page, "Sign in through Alder ID")
        enter(page, {"Code": code_for(key, steps_ahead=1)})
        press(page, "Sign in")
        is_live(page)


def test_an_alarm_sounds_for_someone_who_must_still_set_up_a_second_factor(scene):
    page = scene.open()
    person = scene.admin.get(f"accounts/{scene.accounts['first']}/")["person"]
    scene.add("appointments", position="safety_officer", person=person)
    scene.browsers.expect_errors("WebSocket connection to .* Authentication failed|status of 401")
    # The page may still be fetching the parts that the appointment changed.
    scene.browsers.expect_errors("Error Code 401")
    scene.admin.patch(f"agencies/{scene.agency}/", requires_second_factor=True)
    expect(page.locator("#link-state")).to_have_text("Signed out")
    alarm = page.get_by_role("alertdialog")
    for place in ["Attic", "Cellar"]:
        scene.add("emergencies", kind="mayday", place=place)
        expect(alarm).to_contain_text(place)
        page.keyboard.press("Escape")
        alarm.get_by_role("button", name="Acknowledge").click()
        expect(alarm).to_be_hidden()
        # The second alarm reaches the page that asks for the second factor.
        page.goto("/")


def test_the_console_says_when_deadlines_have_stopped(scene, installation):
    page = scene.open()
    banner = page.get_by_text("Deadlines have stopped running")
    expect(banner).to_be_hidden()
    # Whatever sign of life the sweeper leaves is then wiped at once.
    installation.sql(
        "CREATE TRIGGER frozen AFTER UPDATE ON core_counter WHEN new.name = 'swept at' "
        "BEGIN UPDATE core_counter SET value = 0 WHERE name = 'swept at'; END"
    )
    installation.sql("UPDATE core_counter SET value = 0 WHERE name = 'swept at'")
    expect(banner).to_be_visible()
    installation.sql("DROP TRIGGER frozen")
    expect(banner).to_be_hidden()
