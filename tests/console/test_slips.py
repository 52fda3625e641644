"""The pages point out a newcomer's ordinary mistakes."""

from lxml import html

from tests.support.client import box, from_now


def test_a_point_with_no_minus_sign_is_questioned(cast, signed_in):
    cast.admin.post(f"jurisdictions/{cast.county}/set-boundary/", boundary=box(-92, 41, -91, 42))
    address, browser = f"incidents/{cast.incident}/", signed_in("commander")
    for longitude, is_questioned in [(91.67, True), (-90.9, False), (-91.67, False)]:
        cast.commander.patch(address, origin=cast.county, latitude=41.93, longitude=longitude)
        assert ("Did you mean 41.93, -91.67?" in browser.get(f"/{address}").text) == is_questioned


def test_a_report_of_an_earlier_time_says_so_and_a_summary_outlasts_new_figures(cast, signed_in):
    cast.add("situation-reports", people_threatened=12000, summary="River at 19 ft")
    cast.add("situation-reports", people_threatened=12000, people_evacuated=40)
    cast.add("situation-reports", people_threatened=1200, as_of=from_now(minutes=-20))
    page = signed_in("commander").get(f"/incidents/{cast.incident}/").text
    assert "Earlier situation, as of" in page
    assert "River at 19 ft" in page.partition("From the report of")[2]


def test_a_draft_with_no_command_has_one_next_step(cast, signed_in):
    incident = cast.commander.post("incidents/", name="Spill", agency=cast.agency)["id"]
    draft = cast.admin.post("releases/", incident=incident, title="Leave", body="Go north.")
    page = signed_in("admin").get(f"/releases/{draft['id']}/").text
    assert "Nobody has command of Spill yet" in page
    assert "Needs authority" not in page


def test_activating_starts_from_an_activated_level(cast, signed_in):
    eoc = cast.admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])["id"]
    browser = signed_in("admin")
    assert f"/forms/activate-eoc/{eoc}/" in browser.get(f"/picture/?eoc={eoc}").text
    form = html.fromstring(browser.get(f"/forms/activate-eoc/{eoc}/").text)
    assert form.xpath("//option[@selected]/@value") == ["partial"]
