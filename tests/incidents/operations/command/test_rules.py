"""Each test is named for its rule, and shows it both firing and not."""

from tests.support.client import box


def test_one_command(start, cast):
    fire = start(command=False)
    fire.do("establish-command", cast.member)
    assert fire.refuses("establish-command", cast.commander) == "one_command"
    assert fire.refuses_to("commanders", fire.commander["id"], "leave") == "one_command"


def test_command_not_established(start, cast):
    fire = start("command-team", command=False)
    fire.units(2)
    fire.unit("Battalion 1", kind="command_vehicle")
    assert "command_not_established" not in fire.advisories
    fire.unit("Truck 1")
    assert "command_not_established" in fire.advisories
    fire.do("establish-command", cast.commander)
    assert "command_not_established" not in fire.advisories


def test_command_name_fixed(start):
    fire = start()
    address = f"commands/{fire.command}/"
    reply = fire.dispatch.send("PATCH", address, {"radio_name": "Elm Command"})
    assert reply.json()["code"] == "command_name_fixed"
    fire.dispatch.patch(address, radio_name="Mill Command", post="Gate")
    corrected = fire.dispatch.post(
        f"{address}correct-name/", radio_name="Hill Command", reason="Typo"
    )
    assert corrected["radio_name"] == "Hill Command"


def test_junior_commander(start, cast):
    cast.admin.patch(f"people/{cast.commander.person}/", grade="member")
    fire = start()
    fire.person("Driver", "member")
    captain = fire.person("Captain 2", "officer")
    fire.unit("Engine 1", leader="Driver")
    assert "junior_commander" not in fire.advisories
    fire.unit("Engine 2", leader="Captain 2")
    assert "junior_commander" in fire.advisories
    fire.transfer(captain)
    assert "junior_commander" not in fire.advisories


def test_mobile_command_overdue(start):
    fire = start()
    fire.units(2)
    fire.dispatch.patch(f"commands/{fire.command}/", mode="mobile")
    fire.wait(9)
    assert "mobile_command_overdue" not in fire.advisories
    fire.wait(2)
    assert "mobile_command_overdue" in fire.advisories
    fire.dispatch.patch(f"commands/{fire.command}/", mode="fixed")
    assert "mobile_command_overdue" not in fire.advisories


def test_command_post_missing(start, cast):
    fire = start(command=False)
    fire.do("establish-command", cast.commander)
    *first, third = fire.units(3)
    for unit in first:
        fire.order(unit, "Attack")
    assert "command_post_missing" not in fire.advisories
    fire.order(third, "Search")
    assert "command_post_missing" in fire.advisories
    fire.dispatch.patch(f"commands/{fire.command}/", post="Lot")
    assert "command_post_missing" not in fire.advisories


def test_unified_command_needed(start, cast):
    fire = start(latitude=0.5, longitude=0.5)
    assert "unified_command_needed" not in fire.advisories
    cast.admin.post("jurisdictions/", name="Birch County", code="B", boundary=box(1, 0, 2, 1))
    fire.add("perimeters", geometry=box(0.5, 0.4, 1.5, 0.6))
    assert "unified_command_needed" in fire.advisories


def test_not_jurisdictional(start, cast):
    fire = start()
    assert fire.refuses_to_add("commanders", person=cast.outsider.person) == "not_jurisdictional"
    fire.add("participations", agency=cast.other_agency, role="jurisdictional")
    fire.add("commanders", person=cast.outsider.person)
    stranger = fire.person("Chief", agency=cast.admin.post("agencies/", name="C", code="C")["id"])
    offer = {"commander": fire.commander["id"], "person": stranger, "has_arrived": True}
    assert fire.dispatch.refused("command-transfers/", **offer) == "not_jurisdictional"
    fire.transfer(cast.member.person)
    assert {each["name"] for each in fire.board["commanders"]} == {"member", "outsider"}


def test_cannot_terminate(start):
    fire = start()
    unit = fire.unit("Engine 1")
    assert fire.refuses("close") == "cannot_terminate"
    mayday = fire.add("emergencies", kind="mayday")
    fire.answer(check_in=unit)
    fire.answer_for_post_holders()
    assert fire.refuses("close", release_all=True) == "cannot_terminate"
    fire.act("emergencies", mayday, "end", reason="Found")
    fire.add("roll-calls")
    assert fire.refuses("close", release_all=True) == "cannot_terminate"
    fire.answer(check_in=unit)
    fire.answer_for_post_holders()
    fire.act("check-ins", unit, "release")
    assert fire.do("close")["status"] == "closed"


def test_a_reopened_fire_is_no_longer_under_control(start):
    fire = start()
    fire.unit("Engine 1")
    for kind in ["primary_all_clear", "under_control"]:
        fire.add("benchmarks", kind=kind)
    fire.do("close", release_all=True)
    fire.do("reopen", reason="Rekindle")
    assert [each["kind"] for each in fire.board["benchmarks"]] == ["primary_all_clear"]
