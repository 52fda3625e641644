from tests.support.client import from_now


def test_no_representative(start):
    fire = start()
    fire.add("representatives", agency_name="Gas Utility", name="Driver")
    assert "no_representative" in fire.advisories
    fire.add("representatives", agency_name="Gas Utility", name="Engineer", has_authority=True)
    assert "no_representative" not in fire.advisories


def test_access_ends_with_an_agencys_release(cast):
    agency = cast.add("participations", agency=cast.other_agency)
    unit = cast.add("check-ins", agency=cast.other_agency, name="Engine 7")
    assert len(cast.outsider.all("incidents/")) == 1
    assert cast.commander.refused(f"{agency}release/") == "agency_still_committed"
    cast.commander.post(f"{unit}release/")
    cast.commander.post(f"{agency}release/")
    assert cast.outsider.all(f"events/?scope={cast.incident}") == []


def test_one_mutual_aid_engine_needs_no_representative(start, cast):
    fire = start()
    fire.unit("Engine 70", agency=cast.other_agency)
    assert fire.advisories == {}
    second = fire.unit("Engine 71", agency=cast.other_agency)
    assert "no_representative" in fire.advisories
    fire.act("check-ins", second, "release")
    assert fire.advisories == {}
    fire.add("appointments", position="liaison_officer", name="Captain 9")
    assert "no_representative" in fire.advisories


def test_one_representative_covers_several_incidents(start, cast, signed_in):
    first, second = start(), start()
    chief = {"person": cast.outsider.person, "has_authority": True}
    at_first, at_second = (each.add("representatives", **chief) for each in (first, second))
    assert second.refuses_to_add("representatives", name="Chief", **chief) == "already_checked_in"
    third = start()
    form = signed_in("dispatcher").get(f"/forms/cover-incident/{at_first}/").text
    assert (third.id in form, second.id in form) == (True, False)
    first.act("representatives", at_first, "check-out")
    assert second.get("representatives", at_second)["status"] == "present"
    assert ("no_representative" in first.advisories, second.advisories) == (True, {})


def test_a_representative_covers_a_whole_complex(start, cast):
    first, second = start(), start()
    for each in (first, second):
        each.add("participations", agency=cast.other_agency, role="cooperating")
    chief = {"person": cast.outsider.person, "has_authority": True}
    at_first = first.add("representatives", **chief)
    whole = first.do("form-complex", name="Basin", incidents=[second.id])["id"]
    assert second.advisories == {}
    first.act("representatives", at_first, "check-out")
    assert "no_representative" in second.advisories
    first.dispatch.post("representatives/", incident=whole, **chief)
    assert first.advisories == second.advisories == {}
    second.act("complex-incidents", second.all("complex-incidents")[0]["id"], "end")
    assert "no_representative" in second.advisories


def test_relief_due(start):
    fire = start()
    gas = {"agency_name": "Gas Utility", "has_authority": True}
    by_day = fire.add("representatives", name="Day", relief_due_at=from_now(hours=1), **gas)
    fire.wait(59)
    assert fire.advisories == {}
    fire.wait(2)
    assert fire.advisories["relief_due"].startswith("Day of Gas Utility was due to be relieved")
    fire.dispatch.patch(f"representatives/{by_day}/", relief_due_at=from_now(hours=1))
    assert fire.advisories == {}
    fire.wait(61)
    assert "relief_due" in fire.advisories
    fire.add("representatives", name="Night", relieves=by_day, **gas)
    assert fire.advisories == {}
