"""A page that leaves someone waiting says what for, and offers the way on."""

from tests.support.cast import id_in
from tests.support.information import Desk


def test_a_par_in_progress_is_shown_where_it_was_started(cast, signed_in):
    cast.add("appointments", position="safety_officer", person=cast.member.person)
    roll_call = cast.add("roll-calls")
    browser, here = signed_in("commander"), f"/incidents/{cast.incident}/"
    for tab in ["command/", "board/"]:
        assert f'<a class="button" href="{here}safety/">Open the PAR</a>' in (
            browser.get(here + tab).text
        )
    assert "1 not yet reported" in browser.get(f"{here}safety/").text

    cast.commander.post(f"{roll_call}report-missing/", person=cast.member.person)
    shown = browser.get(f"{here}safety/").text
    assert "0 not yet reported" not in shown
    assert "open until everyone is found" in shown


def test_a_release_that_waits_for_a_second_commander_says_what_to_do_if_they_left(cast, signed_in):
    release = cast.add("releases", title="Roads", body="Shut.")
    browser, way_on = signed_in("commander"), "record them as gone"
    assert way_on not in browser.get(f"/{release}").text
    cast.unify()
    assert way_on in browser.get(f"/{release}").text


def test_a_notice_that_lacks_authority_offers_to_add_a_commander(cast, clock, signed_in):
    desk = Desk(cast, clock)
    cast.admin.post(f"agencies/{cast.agency}/allow-publishing/")
    cast.admin.post("authorities/", agency=cast.other_agency, jurisdiction=cast.county)
    address, offer = f"/{desk.evacuation().path}", f"/forms/join-command/{desk.id}/"
    assert offer in signed_in("commander").get(address).text
    assert offer not in signed_in("member").get(address).text


def test_a_template_keeps_the_filling_of_its_own_blanks_in_its_menu(cast, signed_in):
    for is_template in [True, False]:
        release = cast.add("releases", title="Go", body="Leave {{area}}.", is_template=is_template)
        buttons, _, menu = signed_in("commander").get(f"/{release}").text.partition('class="more"')
        assert f"/forms/fill-in/{id_in(release)}/" in (menu if is_template else buttons)
