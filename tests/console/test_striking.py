from tests.support.cast import id_in


def test_rows_sheets_and_the_log_offer_a_strike_to_those_who_may(cast, signed_in):
    unit = id_in(cast.add("check-ins", name="Engine 1"))
    report = id_in(cast.add("situation-reports", acres=5))
    here = f"/incidents/{cast.incident}/"
    for address, record in [
        (f"{here}resources/", unit),
        (f"/sheets/check-ins/{unit}/", unit),
        (f"{here}situation/", report),
        (f"{here}log/", report),
    ]:
        assert f"/forms/strike/{record}/" in signed_in("commander").get(address).text, address
        assert "/forms/strike/" not in signed_in("member").get(address).text, address


def test_the_form_is_sent_to_the_route_of_the_records_kind(cast, signed_in):
    person = cast.admin.post("people/", agency=cast.agency, name="Ana Ruiz")["id"]
    dialog = f"/forms/strike/{person}/"
    assert f'data-address="/api/v1/people/{person}/strike/"' in signed_in("admin").get(dialog).text
    assert signed_in("outsider").get(dialog).status_code == 404


def test_the_log_shows_who_struck_an_entry_and_why(cast, signed_in):
    hazard = cast.member.post("hazards/", incident=cast.incident, description="Bees")["id"]
    browser, log = signed_in("member"), f"/incidents/{cast.incident}/log/"
    assert f"/forms/strike/{hazard}/" in browser.get(log).text

    cast.commander.post(f"hazards/{hazard}/strike/", reason="They were flies")

    shown = browser.get(log).text
    assert '<s class="typed">Hazard: Bees</s>' in shown
    assert "by commander: They were flies" in shown
    assert "/forms/strike/" not in shown


def test_the_parts_of_a_roster_entry_a_unit_and_a_review_can_be_struck(cast, signed_in):
    admin, person = cast.admin, cast.member.person
    unit = admin.post("resources/", agency=cast.agency, name="Engine 1", kind="engine")["id"]
    release = id_in(cast.add("releases", title="Roads", body="Shut."))
    cast.add("participations", agency=cast.other_agency, role="assisting")
    agency, review = f"/agencies/{cast.agency}/", f"/releases/{release}/"
    for address, route, body in [
        (agency, "qualifications", {"person": person, "position": "safety_officer"}),
        (agency, "crew-members", {"person": person, "resource": unit}),
        (review, "agency-reviews", {"release": release, "agency": cast.other_agency}),
        (review, "release-comments", {"release": release, "text": "Check the road"}),
    ]:
        caller = "admin" if address == agency else "commander"
        record = getattr(cast, caller).post(f"{route}/", **body)["id"]
        assert f"/forms/strike/{record}/" in signed_in(caller).get(address).text, route
