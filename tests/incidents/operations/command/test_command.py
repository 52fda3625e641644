def test_command_is_neither_doubled_nor_left_to_lapse(cast):
    assert cast.member.refused(f"incidents/{cast.incident}/establish-command/") == "one_command"
    [commander] = cast.commander.all("commanders/")
    assert cast.commander.refused(f"commanders/{commander['id']}/leave/") == "one_command"


def test_only_a_responsible_agency_joins_and_nobody_is_ousted(cast):
    joining = {"incident": cast.incident, "person": cast.outsider.person}
    assert cast.commander.refused("commanders/", **joining) == "not_jurisdictional"
    second = cast.unify()
    assert cast.commander.refused(f"{second}leave/") == "forbidden"
    cast.outsider.post(f"{second}leave/")
    assert cast.commander.advisories(cast.incident) == ["unified_command_needed"]


def test_rights_follow_the_position(cast):
    post = {"incident": cast.incident, "position": "public_information_officer"}
    draft = {"incident": cast.incident, "title": "Roads", "body": "Shut."}
    assert cast.member.refused("releases/", **draft) == "forbidden"
    cast.commander.post("appointments/", person=cast.member.person, **post)
    cast.member.post("releases/", **draft)
    assert cast.commander.refused("appointments/", name="Relief", **post) == "one_pio"
    deputy = {"name": "Relief", "capacity": "deputy"}
    assert cast.commander.refused("appointments/", **deputy, **post) == "deputy_not_allowed"
    cast.commander.post("appointments/", name="Relief", relieve_holder=True, **post)
    assert cast.member.all("releases/") == []


def test_closing_waits_for_release_and_then_ends_everything(cast):
    unit = cast.add("check-ins", name="Engine 1")
    cast.add("appointments", position="safety_officer", person=cast.member.person)
    cast.admin.post("area-commands/", name="Basin", incidents=[cast.incident])
    second = {"name": "Other", "incidents": [cast.incident]}
    assert cast.admin.refused("area-commands/", **second) == "one_area_command"
    close = f"incidents/{cast.incident}/close/"
    assert cast.commander.refused(close) == "cannot_terminate"
    assert cast.member.refused(f"{unit}release/") == "release_not_authorised"
    cast.commander.post(f"{unit}release/")
    cast.commander.post(close)
    for route in ["commands", "commanders", "appointments", "area-incidents"]:
        assert cast.admin.all(f"{route}/?current=true") == []
    assert cast.member.refused("check-ins/", incident=cast.incident, name="E2") == "incident_closed"
    cast.member.post(f"incidents/{cast.incident}/reopen/", reason="Rekindled")
    cast.member.post(f"incidents/{cast.incident}/establish-command/")
