"""Each test is named for its rule, and shows it both firing and not."""

import pytest


def test_par_due(start):
    fire = start()
    first, second = fire.units(2, crew=["Captain", "Nozzle", "Backup"])
    fire.wait(30)
    assert "par_due" not in fire.advisories
    fire.order(second, "Search", place="Floor 2")
    # One crew relieves another, and the zone is never empty.
    early = fire.enter(first)
    fire.wait(15)
    fire.enter(second)
    fire.act("zone-entries", early, "end")
    fire.wait(4)
    assert "par_due" not in fire.advisories
    fire.wait(2)
    assert "par_due" in fire.advisories

    fire.add("roll-calls")
    fire.answer_for_post_holders()
    fire.answer(check_in=first)
    [missing] = fire.answer(check_in=second, missing=["nozzle"])["missing"]
    assert (missing["name"], missing["assignment"]) == ("Nozzle", "Search, Floor 2")
    assert "Nozzle of Engine 2 (last: Search, Floor 2)" in fire.advisories["par_due"]
    fire.find_everyone()
    assert fire.board["roll_call"] is None
    fire.wait(19)
    assert "par_due" not in fire.advisories
    fire.wait(2)
    assert "par_due" in fire.advisories


@pytest.mark.parametrize(
    ("kind", "calls_the_roll"),
    [("mayday", True), ("evacuation", True), ("retreat", True), ("emergency_traffic", False)],
)
def test_a_roll_call_is_due_at_once_on_some_emergencies(start, kind, calls_the_roll):
    fire = start()
    fire.unit("Engine 1")
    fire.add("emergencies", kind=kind)
    assert ("par_due" in fire.advisories, bool(fire.board["roll_call"])) == (calls_the_roll,) * 2


def test_par_incomplete(start):
    fire = start()
    unit = fire.unit("Engine 1")

    def declare(strategy, **override):
        return fire.act("commands", fire.command, "set-strategy", strategy=strategy, **override)

    declare("offensive")
    assert declare("defensive")["strategy"] == "transition"
    hasty = fire.refuses_to("commands", fire.command, "set-strategy", strategy="defensive")
    assert hasty == "par_incomplete"
    fire.answer(check_in=unit, present=2)
    fire.answer_for_post_holders()
    assert fire.board["command"]["strategy"] == "transition"
    fire.find_everyone()
    assert fire.board["command"]["strategy"] == "defensive"
    declare("offensive")
    assert declare("defensive", override_reason="The wall is going")["strategy"] == "defensive"
    assert fire.board["roll_call"]


def test_two_in_two_out(start):
    fire = start()
    engine = fire.unit("Engine 1", personnel=3)
    entry = fire.enter(engine, people=2)
    assert "2 in and 1 out" in fire.advisories["two_in_two_out"]
    fire.dispatch.patch(f"commands/{fire.command}/", is_life_hazard=True)
    assert "two_in_two_out" not in fire.advisories
    fire.dispatch.patch(f"commands/{fire.command}/", is_life_hazard=False)
    fire.unit("Engine 2")
    assert "two_in_two_out" not in fire.advisories
    fire.act("zone-entries", entry, "end")
    fire.enter(engine, people=1)
    assert "1 in and 5 out" in fire.advisories["two_in_two_out"]


def test_rit_missing(start):
    fire = start()
    inside, team = fire.units(2)
    assert "rit_missing" not in fire.advisories
    fire.enter(inside)
    assert "rit_missing" in fire.advisories
    fire.element("rapid_intervention_leader", units=[team])
    fire.act("orders", fire.order(team, "Soften the building"), "complete")
    assert "rit_missing" not in fire.advisories
    fire.enter(team)
    assert "rit_missing" in fire.advisories


def test_low_air(start):
    fire = start()
    unit = fire.unit("Engine 1")
    entry = fire.enter(unit)
    fire.act("check-ins", unit, "report-air", air_psi=2001)
    assert "low_air" not in fire.advisories
    fire.act("check-ins", unit, "report-air", air_psi=2000)
    fire.act("check-ins", unit, "set-status", status="out_of_service", out_for="rehab")
    # Being sent to rehab is not being out.
    assert "low_air" in fire.advisories
    assert fire.refuses_to("check-ins", unit, "release") == "in_hazard_zone"
    fire.act("zone-entries", entry, "end")
    assert "low_air" not in fire.advisories
    assert fire.act("check-ins", unit, "set-status", status="available")["air_psi"] is None
