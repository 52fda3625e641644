"""Two people edit one record, and neither's words are lost."""

from playwright.sync_api import expect

from tests.browser.browsers import LINK_ERRORS, PHONE, enter, field, is_live, press, row, visit


def open_form(page, name, record):
    page.evaluate(
        """opens => {
            const opener = document.body.appendChild(document.createElement("a"));
            opener.dataset.opens = opens;
            opener.click();
        }""",
        f"/forms/{name}/{record}/",
    )
    expect(page.locator("#dialog form")).to_be_visible()
    return page.locator("#dialog")


def save(dialog, values=None, button="Save"):
    enter(dialog, values or {})
    press(dialog, button)
    expect(dialog).to_be_hidden()


def test_the_second_save_of_a_field_is_refused_and_both_texts_are_kept(scene):
    scene.browsers.expect_errors(f"409|{LINK_ERRORS}")
    address = f"incidents/{scene.id}/"
    scene.admin.patch(address, description="Barn on fire.")
    first, second = scene.open(), scene.open(name="second", **PHONE)
    theirs, mine = (open_form(each, "edit-incident", scene.id) for each in (first, second))
    save(theirs, {"Description": "Barn on fire. Propane tank on side C.", "Name": "Mill"})
    enter(mine, {"Description": "Barn on fire. Two horses inside.", "Location": "Mill Road"})
    press(mine, "Save")
    expect(mine.locator(".conflict dd")).to_contain_text(["Propane tank", "Two horses"])
    press(mine, "Save")
    expect(mine).to_contain_text("Choose which version to keep")

    # The conflict outlives the page, as the draft does.
    visit(second, second.url)
    press(second.locator("#unsent"), "Continue")
    press(mine, "Keep both")
    save(mine)
    saved = scene.admin.get(address)
    assert saved["description"] == "Barn on fire. Propane tank on side C. Two horses inside."
    assert (saved["name"], saved["location"]) == ("Mill", "Mill Road")

    # An edit that waited offline is compared when it is sent.
    liaison = scene.add("representatives", agency_name="Gas Utility", name="Dana")["id"]
    open_form(second, "edit-representative", liaison)
    scene.link.set("cut")
    save(mine, {"Phone": "555-0101"})
    scene.admin.patch(f"representatives/{liaison}/", phone="555-0199")
    scene.link.set("up")
    is_live(second)
    press(second.locator("#unsent"), "Compare")
    expect(mine.locator(".conflict dd")).to_have_text(["555-0199", "555-0101"])
    press(mine, "Keep theirs")
    expect(field(mine, "Phone")).to_have_value("555-0199")
    press(mine, "Keep mine")
    save(mine)
    expect(second.locator("#unsent")).to_be_hidden()
    assert scene.all("representatives")[0]["phone"] == "555-0101"


def test_a_form_that_sends_every_field_keeps_a_change_to_another(scene):
    scene.browsers.expect_errors("409")
    address = f"agencies/{scene.agency}/"
    membership = scene.admin.all(f"memberships/?account={scene.accounts['first']}")[0]["id"]
    scene.admin.patch(f"memberships/{membership}/", role="administrator")
    dialog = open_form(scene.open(), "adjust-command", scene.agency)
    scene.admin.post(f"{address}adjust-profile/", command_post_units=9)
    save(dialog, {"Units that require formal command": "7"})
    adjusted = scene.admin.get(address)["profile_adjustments"]
    assert adjusted == {"command_post_units": 9, "formal_command_units": 7}


def test_objectives_do_not_silently_replace_a_colleagues(scene):
    scene.browsers.expect_errors("409")
    page = scene.open()
    dialog = page.locator("#dialog")
    press(page, "Propose objectives")
    enter(dialog, {"Property": "Save the mill"})
    scene.add(
        "objective-sets", objectives=[{"text": "Clear the school", "priority": "life_safety"}]
    )
    press(dialog, "Propose objectives")
    expect(dialog.locator("[data-latest]")).to_contain_text("Clear the school")
    press(dialog, "Propose objectives")
    expect(row(page, "Version 2").locator("li")).to_contain_text(["school", "mill"])


def test_two_translations_into_one_language_are_compared(scene):
    scene.browsers.expect_errors("409")
    person = scene.admin.get(f"accounts/{scene.accounts['first']}/")["person"]
    scene.add("appointments", position="public_information_officer", person=person)
    release = scene.add("releases", title="Roads", body="Stay away.")["id"]
    dialog = open_form(scene.open(), "add-translation", release)
    dialog.locator("[name=language]").select_option("es")
    enter(dialog, {"Headline": "Caminos", "Text": "Aléjese."})
    theirs = {"language": "es", "title": "Caminos", "body": "No pase."}
    scene.admin.post(f"releases/{release}/translate/", **theirs)
    press(dialog, "Add a translation")
    expect(dialog.locator(".conflict dd")).to_have_text(["No pase.", "Aléjese."])
    press(dialog, "Keep both")
    save(dialog, button="Save a new version")
    (translation,) = scene.admin.get(f"releases/{release}/")["translations"]
    assert translation["body"] == "No pase.\nAléjese."


def test_an_entry_from_a_device_whose_clock_jumps_ahead_is_not_lost(scene):
    scene.browsers.expect_errors(f"400|{LINK_ERRORS}")
    page = scene.open("log/")
    scene.link.set("cut")
    page.evaluate("() => { const real = Date.now; Date.now = () => real() + 3_600_000 }")
    enter(page, {"What happened": "Wind shift"})
    press(page, "Add to the log")
    expect(page.locator("#unsent")).to_contain_text("Wind shift")
    scene.link.set("up")
    expect(page.locator(".log")).to_contain_text("Wind shift")
