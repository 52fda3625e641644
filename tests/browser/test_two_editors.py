"""Two people edit one record, and neither's words are lost."""

from playwright.sync_api import expect

from tests.browser.browsers import LINK_ERRORS, PHONE, enter, field, is_live, press, visit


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
