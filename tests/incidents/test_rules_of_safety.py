"""Each test is named for its rule, and shows it both firing and not."""

import pytest


def test_already_checked_in(start):
    here, there = start(), start()
    unit = here.unit("Engine 1", location="North gate")
    problem = there.dispatch.send("POST", "check-ins/", {"incident": there.id, "name": "engine 1"})
    assert problem.json()["code"] == "already_checked_in"
    assert "North gate" in problem.json()["detail"]
    assert problem.json()["about"] == f"check_in:{unit}"
    assert here.act("check-ins", unit, "move", incident=there.id)["incident"] == there.id


def test_resource_unavailable(start):
    fire = start()
    unit, division = fire.unit("Engine 1"), fire.element("division_supervisor", "Roof")
    first = fire.order(unit, "Attack")
    assert fire.dispatch.refused("orders/", check_in=unit, task="Search") == "resource_unavailable"
    assert fire.refuses_to("check-ins", unit, "assign", element=division) == "resource_unavailable"
    assert fire.get("check-ins", unit)["task"] == "Attack"
    second = fire.order(unit, "Search", reassign=True)
    assert fire.get("orders", first)["status"] == "cancelled"
    fire.act("orders", second, "complete")
    fire.act("check-ins", unit, "assign", element=division)
    fire.act("orders", fire.order(unit, "Vent"), "unable", report="The roof is spongy")
    fire.act("check-ins", unit, "set-status", status="out_of_service", out_for="mechanical")
    assert fire.dispatch.refused("orders/", check_in=unit, task="Vent") == "resource_unavailable"


def test_order_unacknowledged(start):
    fire = start()
    slow, quick = (fire.order(unit, "Attack", is_read_back=False) for unit in fire.units(2))
    fire.act("orders", quick, "read-back")
    assert "order_unacknowledged" not in fire.advisories
    fire.wait(3)
    assert fire.advisories["order_unacknowledged"].startswith("Engine 1 has not read back")
    fire.act("orders", slow, "read-back")
    assert "order_unacknowledged" not in fire.advisories


def test_no_representative(start):
    fire = start()
    fire.add("representatives", agency_name="Gas Utility", name="Driver")
    assert "no_representative" in fire.advisories
    fire.add("representatives", agency_name="Gas Utility", name="Engineer", has_authority=True)
    assert "no_representative" not in fire.advisories


def test_staging_below_minimum(start):
    fire = start()
    staging, rehab = fire.element("staging_manager", minimum=2), fire.element("rehab_manager")
    first = fire.unit("Engine 1", leader="Captain 1", element=staging)
    assert "staging_below_minimum" in fire.advisories
    fire.unit("Engine 2", leader="Captain 2", element=staging)
    assert "staging_below_minimum" not in fire.advisories

    def manager():
        return [each["name"] for each in fire.board["appointments"]]

    assert manager() == ["Captain 1"]
    assert fire.act("check-ins", first, "assign", element=rehab)["out_for"] == "rehab"
    assert (manager(), "staging_below_minimum" in fire.advisories) == (["Captain 2"], True)
    fire.add("appointments", element=staging, name="Chief 3")
    assert fire.act("check-ins", first, "set-status", status="available")["element"] == staging
    assert (manager(), "staging_below_minimum" in fire.advisories) == (["Chief 3"], False)


def test_alarms_before_mutual_aid(start, cast):
    fire = start("city")
    fire.do("order-resource", name="Engine 3")
    assert "alarms_before_mutual_aid" not in fire.advisories
    fire.do("order-resource", name="Engine 70", agency=cast.other_agency)
    assert "alarms_before_mutual_aid" in fire.advisories
    fire.do("set-alarm", alarm=2)
    assert "alarms_before_mutual_aid" not in fire.advisories


def test_release_not_authorised(start, cast):
    fire = start("graded-levels")
    own, aid = fire.unit("Engine 1"), fire.unit("Engine 70", agency=cast.other_agency)
    fire.element("division_supervisor", "Rear", leader_name="Captain 9", units=[own, aid])
    assert fire.refuses_to("check-ins", own, "release", cast.member) == "release_not_authorised"
    assert fire.refuses_to("check-ins", own, "release") == "release_not_authorised"
    fire.act("check-ins", own, "release", supervisor_agrees=True)
    assert (
        fire.refuses("release-all-except", hold=[], supervisor_agrees=True)
        == "release_not_authorised"
    )
    fire.do("release-all-except", hold=[], supervisor_agrees=True, senior_officer_agrees=True)
    assert fire.board["check_ins"] == []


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


def test_progress_report_due(start):
    fire = start("regional")
    fire.units(3)
    fire.wait(9)
    assert "progress_report_due" not in fire.advisories
    fire.wait(2)
    assert "progress_report_due" in fire.advisories
    fire.add("progress-reports", tactics="Two lines in")
    assert "progress_report_due" not in fire.advisories
    fire.add("benchmarks", kind="under_control")
    fire.wait(30)
    assert "progress_report_due" not in fire.advisories


def test_primary_search_overdue(start):
    searched, late, lost = (start(kind="structure_fire") for _ in range(3))
    grass = start(kind="wildland_fire")
    searched.add("progress-reports", search="Under way on floor 2")
    lost.add("initial-reports", unit="Engine 1", conditions="fully_involved")
    late.wait(11)
    overdue = [
        "primary_search_overdue" in each.advisories for each in (searched, late, lost, grass)
    ]
    assert overdue == [False, True, False, False]
    late.add("benchmarks", kind="primary_all_clear")
    assert "primary_search_overdue" not in late.advisories


def test_emergency_unacknowledged(start, cast):
    fire = start()
    roof = fire.element("division_supervisor", "Roof", leader_name="Captain 7")
    fire.element("division_supervisor", "Basement", leader_name="Captain 8")
    sent = fire.add("emergencies", cast.member, kind="emergency_traffic", element=roof)
    fire.act("emergencies", sent, "acknowledge", cast.commander)
    assert "emergency_unacknowledged" not in fire.advisories
    fire.wait(2)
    assert fire.advisories["emergency_unacknowledged"].endswith("acknowledged by Captain 7.")
    [silent] = fire.get("emergencies", sent)["awaiting"]
    assert fire.act("emergencies", sent, "acknowledge", on_behalf_of=silent["person"])["ended_at"]
    assert "emergency_unacknowledged" not in fire.advisories


def test_hospital_over_capacity(start):
    fire = start()
    hospital = fire.add("hospitals", name="General", immediate=1)
    for tag, category in [("1", "immediate"), ("2", "minor"), ("3", "immediate")]:
        assert "hospital_over_capacity" not in fire.advisories
        patient = fire.add("patients", tag=tag, category=category)
        fire.act("patients", patient, "transport", hospital=hospital)
    assert "2 immediate (capacity 1)" in fire.advisories["hospital_over_capacity"]


def test_a_rider_is_at_one_incident(start, cast):
    here, there = start(), start()
    unit = here.unit("Engine 1", crew=["Captain", "member"])
    for arrival in [{"person": cast.member.person}, {"name": "Engine 2", "crew": ["member"]}]:
        assert there.refuses_to_add("check-ins", **arrival) == "already_checked_in"
    here.dispatch.patch(f"check-ins/{unit}/", crew=["Captain"])
    there.add("check-ins", person=cast.member.person)


def test_a_unit_that_is_diverted_is_still_on_its_way(start):
    here, there = start(), start()
    unit = here.do("order-resource", name="Engine 5")["id"]
    assert here.act("check-ins", unit, "move", incident=there.id)["status"] == "ordered"
