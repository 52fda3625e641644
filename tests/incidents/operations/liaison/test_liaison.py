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
