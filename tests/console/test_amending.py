import pytest

from console.forms.amending import has_amend_form
from core.corrections.amendable import AMENDABLE
from tests.support.cast import id_in
from tests.support.one_of_each import create_one_of_each


def test_rows_sheets_and_the_log_offer_an_amendment_to_those_who_may(cast, signed_in):
    unit = id_in(cast.add("check-ins", name="Engine 1", agency=cast.other_agency))
    report = id_in(cast.add("situation-reports", acres=5))
    entry = id_in(cast.add("log-entries", text="Wind shift"))
    purchase = id_in(cast.add("purchases", description="Meals", amount="9"))
    here = f"/incidents/{cast.incident}/"
    commander, member = signed_in("commander"), signed_in("member")
    for address, record in [
        (here, cast.incident),
        (f"{here}resources/", unit),
        (f"/sheets/check-ins/{unit}/", unit),
        (f"{here}situation/", report),
        (f"{here}log/", report),
        (f"{here}log/", entry),
        (f"{here}finance/", purchase),
    ]:
        assert f"/forms/amend/{record}/" in commander.get(address).text, address
        assert "/forms/amend/" not in member.get(address).text, address


def test_the_form_holds_the_records_values_and_a_released_unit_can_come_back(cast, signed_in):
    cast.commander.patch(f"incidents/{cast.incident}/", time_zone="America/New_York")
    address = cast.add("check-ins", name="Engine 1", occurred_at="2020-07-01T22:30:00Z")
    browser, unit = signed_in("commander"), id_in(address)
    shown = browser.get(f"/forms/amend/{unit}/").text
    for expected in ["Engine 1", "Alder Fire", "18:30", "2020-07-01", f"/api/v1/{address}amend/"]:
        assert f'="{expected}"' in shown
    assert "released_at" not in shown
    cast.commander.post(f"{address}release/")
    assert 'name="released_at"' in browser.get(f"/forms/amend/{unit}/").text
    released = browser.get(f"/incidents/{cast.incident}/resources/?only=1").text
    assert f"/forms/undo-release/{unit}/" in released


def test_the_log_shows_an_entry_as_corrected(cast, signed_in):
    entry = cast.add("log-entries", text="Rod closed")
    cast.commander.post(f"{entry}amend/", reason="Typo", text="Road closed")
    shown = signed_in("member").get(f"/incidents/{cast.incident}/log/").text
    assert '<span class="typed">Road closed</span>' in shown
    assert "text was Rod closed and is Road closed" in shown


@pytest.mark.slow
def test_the_form_opens_for_each_kind_with_something_to_correct(cast, signed_in):
    create_one_of_each(cast)
    admin, commander = signed_in("admin"), signed_in("commander")
    for model in filter(has_amend_form, AMENDABLE):
        record = model.objects.earliest("created_at")
        browser = commander if model.subject_kind == "claim" else admin
        shown = browser.get(f"/forms/amend/{record.id}/").text
        assert f'data-address="/api/v1/{AMENDABLE[model].route}/{record.id}/amend/"' in shown
        assert shown.count("data-control=") > 1, model


def test_a_menu_with_no_amendment_keeps_its_buttons(cast, signed_in):
    page = signed_in("admin").get(f"/agencies/{cast.agency}/").text
    assert "Change role" in page
    assert "&lt;button" not in page
