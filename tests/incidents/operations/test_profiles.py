"""An incident of each manual's kind, under its profile; and one incident under all six."""

import pytest

from agencies.profiles.presets import PRESETS

pytestmark = pytest.mark.slow


def test_a_car_fire_takes_three_actions_and_no_nagging(start, cast):
    for profile in PRESETS:
        fire = start(profile, command=False, kind="vehicle_fire")
        mode = PRESETS[profile].mobile_modes[0]
        fire.do("establish-command", cast.member, unit="Engine 1", mode=mode)
        fire.wait(45)
        fire.do("close", cast.member, release_all=True)
        assert cast.admin.all(f"advisories/?scope={fire.id}") == [], profile
        assert [each["status"] for each in fire.all("check-ins")] == ["released"]
        assert [each["kind"] for each in fire.all("benchmarks")] == ["last_unit_clear"]


def test_graded_levels_a_barn_fire_climbs_the_levels_and_ends_in_a_retreat(start, cast):
    fire = start("graded-levels", command=False, kind="structure_fire")
    size_up = {"occupancy": "Dairy barn", "conditions": "working", "side_alpha": "The lane"}
    fire.add("initial-reports", cast.commander, unit="Pumper 1", mode="combat", **size_up)
    [first] = [each["id"] for each in fire.board["check_ins"]]
    tanker = fire.unit("Tanker 5", agency=cast.other_agency, kind="water_tender")
    assert "interior division supervisor" in fire.advisories["position_unfilled"]
    fire.dispatch.patch(f"commands/{fire.command}/", mode="fixed", post="Farmhouse")
    fire.add("appointments", position="interior_supervisor", person=cast.member.person)
    for position in ["staging_manager", "water_supply_supervisor"]:
        fire.add("appointments", position=position, name="Lieutenant 2")
    assert fire.advisories["position_unfilled"] == "A working incident needs: safety officer."

    fire.do("set-alarm", alarm=3)
    assert fire.board["level"] == 3
    assert "operations section chief" in fire.advisories["position_unfilled"]
    for position in ["safety_officer", "rear_supervisor", "operations_chief", "rehab_manager"]:
        fire.add("appointments", position=position, name=f"Officer for {position}")
    assert "position_unfilled" not in fire.advisories
    elements = {each["name"]: each for each in fire.board["elements"]}
    assert elements["Interior Division"]["parent"] == elements["Operations Section"]["id"]
    fire.do("set-level", command_level=4)
    assert "different people" in fire.advisories["position_unfilled"]
    fire.do("set-level")

    # The interior officer directs his own crew, and sounds the retreat when the roof sags.
    interior = elements["Interior Division"]["id"]
    fire.order(first, "Knock down the loft", cast.member, element=interior)
    entry = fire.enter(first)
    retreat = fire.add("emergencies", cast.member, kind="retreat")
    fire.act("zone-entries", entry, "end")
    fire.answer(cast.member, element=interior)
    assert fire.get("emergencies", retreat)["ended_at"] is None
    fire.answer(check_in=tanker)
    fire.answer_for_post_holders()
    for each in fire.get("emergencies", retreat)["awaiting"]:
        fire.act("emergencies", retreat, "acknowledge", on_behalf_of=each["person"])
    assert fire.get("emergencies", retreat)["ended_at"]

    assert fire.refuses_to("check-ins", tanker, "release") == "release_not_authorised"
    fire.act("check-ins", tanker, "release", senior_officer_agrees=True)
    fire.act("check-ins", first, "release", supervisor_agrees=True)
    fire.do("close")


def test_command_team_a_hotel_fire_gains_divisions_a_team_and_a_branch(start, cast):
    fire = start("command-team", command=False, kind="structure_fire")
    report = {"occupancy": "Hotel", "conditions": "working", "strategy": "offensive"}
    fire.add("initial-reports", cast.commander, unit="Engine 361", mode="forward", **report)
    attack, search = fire.board["check_ins"][0]["id"], fire.unit("Tower 363")
    fire.order(attack, "Fire attack", place="Floor 3")
    fire.order(search, "Search", place="Floor 3")
    fire.wait(11)
    assert {"mobile_command_overdue", "group_needed"} <= fire.advisories.keys()

    fire.transfer(fire.person("Battalion 1", "chief"), next_assignment="Back to Engine 361")
    fire.dispatch.patch(f"commands/{fire.command}/", mode="fixed", post="Car park")
    division = fire.element("division_supervisor", "3", units=[attack, search])
    assert fire.get("elements", division)["name"] == "Division 3"
    fire.do("set-alarm", alarm=2)
    assert "support officer and senior advisor" in fire.advisories["position_unfilled"]
    for position in ["safety_officer", "support_officer", "senior_advisor"]:
        fire.add("appointments", position=position, name=f"Chief for {position}")

    branch = fire.element("fire_director", leader_name="Battalion 2", channel_name="Tac 2")
    fire.dispatch.patch(f"elements/{division}/", parent=branch)
    fire.dispatch.patch(f"elements/{branch}/", channel_name="Tac 3")
    assert fire.board["roll_call"]["cause"] == "channel_change"
    assert fire.answer(element=branch)["unanswered"] == 4
    fire.answer_for_post_holders()
    fire.answer(check_in=fire.all("check-ins", "kind=overhead")[0]["id"])
    for benchmark in ["primary_all_clear", "under_control", "loss_stopped"]:
        fire.add("benchmarks", kind=benchmark)
    assert fire.advisories == {}
    fire.transfer(fire.person("Deputy chief", "chief"))
    assert list(fire.advisories) == ["transfer_limit"]


def test_regional_a_bus_crash_is_triaged_treated_and_spread_among_hospitals(start, cast):
    fire = start("regional", kind="mass_casualty")
    fire.do("apply-template", template="mass_casualty")
    elements = {each["name"]: each for each in fire.board["elements"]}
    assert elements["Triage Unit"]["parent"] == elements["Medical Group"]["id"]
    for unit, name in zip(fire.units(3), ["Triage Unit", "Treatment Unit", "Staging"], strict=True):
        fire.act("check-ins", unit, "assign", element=elements[name]["id"])
    general = fire.add("hospitals", name="General", immediate=1, delayed=5)
    trauma = fire.add("hospitals", name="Trauma Center", immediate=4)
    categories = ["immediate", "immediate", "delayed", "minor", "deceased"]
    tags = [
        fire.add("patients", cast.member, tag=f"t{number}", category=category)
        for number, category in enumerate(categories)
    ]
    assert fire.refuses_to_add("patients", tag="T0", category="minor") == "already_exists"
    fire.act("patients", tags[2], "treat", treatment_area="Delayed Treatment")
    fire.dispatch.patch(f"patients/{tags[2]}/", category="immediate")
    fire.act("patients", tags[3], "discharge")
    for tag in tags[:2]:
        fire.act("patients", tag, "transport", hospital=general, ambulance="Medic 4")
    assert "hospital_over_capacity" in fire.advisories
    fire.act("patients", tags[1], "transport", hospital=trauma)

    casualties = fire.dispatch.get(f"incidents/{fire.id}/casualties/")
    assert [(c["in_treatment"], c["transported"], c["total"]) for c in casualties["counts"]] == [
        (1, 2, 3),
        (0, 0, 0),
        (0, 0, 1),
        (0, 0, 1),
    ]
    assert [each["loads"][0]["sent"] for each in casualties["hospitals"]] == [1, 1]
    fire.wait(11)
    assert list(fire.advisories) == ["branch_channel", "progress_report_due"]


def test_county_a_neighbor_comes_first_passes_once_and_the_home_officer_takes_over(start, cast):
    cast.admin.post("authorities/", agency=cast.agency, jurisdiction=cast.county)
    cast.admin.patch(f"people/{cast.member.person}/", grade="officer")
    fire = start("county", command=False, latitude=0.5, longitude=0.5)
    fire.add("participations", agency=cast.other_agency)
    fire.add("initial-reports", cast.outsider, unit="Engine 441", mode="mobile")
    fire.act("commanders", fire.commander["id"], "pass-command", cast.outsider)
    fire.person("Chief 440", "chief", cast.other_agency)
    fire.unit("Car 440", agency=cast.other_agency, leader="Chief 440")
    assert fire.commander["name"] == "Chief 440"

    # A lieutenant of the department with jurisdiction asks for command from a neighbor's chief.
    claim = {"commander": fire.commander["id"], "has_arrived": True}
    step = ("command-transfers", cast.member.post("command-transfers/", **claim)["id"])
    fire.act(*step, "brief", cast.member, waived_because="Heard it all on the way")
    fire.act(*step, "accept", cast.member)
    assert fire.commander["person"] == cast.member.person

    fire.person("Chief 300", "chief")
    fire.person("Firefighter 9", "member")
    fire.add("call-outs", cast.member, jurisdiction=cast.county, message="Safety and staging")
    [called] = fire.all("call-out-answers")
    assert called["name"] == "Chief 300"
    fire.act("call-out-answers", called["id"], "answer", minutes=12)
    assert cast.member.get(f"call-out-answers/{called['id']}/")["arrives_at"]


def test_city_command_passes_down_the_line_until_a_chief_comes_and_holds_two(start, cast):
    for number in (3, 4, 5):
        cast.admin.post("resources/", agency=cast.agency, name=f"Engine {number}", kind="engine")
    fire = start("city", command=False, kind="structure_fire")
    fire.add("initial-reports", cast.commander, unit="Engine 1", mode="investigative")

    def pass_command():
        return fire.dispatch.send("POST", f"commanders/{fire.commander['id']}/pass-command/").json()

    assert pass_command()["code"] == "pass_not_allowed"
    fire.dispatch.patch(f"commands/{fire.command}/", mode="attack")
    for unit, officer in [("Truck 1", "Captain T"), ("Engine 2", "Captain E")]:
        assert pass_command()["status"] == "offered"
        fire.person(officer, "officer")
        fire.order(fire.unit(unit, leader=officer), "Attack")
        assert fire.commander["name"] == officer
    chief = fire.person("Duty chief", "chief")
    fire.add("check-ins", person=chief)
    assert "Duty chief is on scene" in pass_command()["detail"]
    fire.transfer(chief)

    fire.do("set-alarm", alarm=2)
    ordered = fire.all("check-ins", "status=ordered")
    assert [each["name"] for each in ordered] == ["Engine 3", "Engine 4"]
    fire.act("check-ins", ordered[0]["id"], "set-status", status="en_route")
    assert fire.unit("Engine 3") == ordered[0]["id"]
    fire.add("benchmarks", kind="under_control")
    fire.do(
        "release-all-except",
        hold=[ordered[0]["id"], fire.all("check-ins", "search=Truck")[0]["id"]],
    )
    assert [each["name"] for each in fire.board["check_ins"]] == ["Engine 3", "Truck 1"]
    [engine] = fire.all("check-ins", "search=Engine 2")
    for status in ["travelling", "home"]:
        assert fire.act("check-ins", engine["id"], "set-status", status=status)["status"] == status


# The doctrine's table, a column for each profile.
TABLE = {
    "units before formal command": (1, 1, 3, 3, 1, 2),
    "modes": (3, 2, 3, 3, 2, 3),
    "may pass": (False, False, False, False, True, True),
    "briefing items": (5, 3, 3, 6, 3, 5),
    "second transfer is flagged": (False, False, True, True, False, False),
    "two on one task want a group": (False, True, True, False, False, False),
    "six reports are too many": (False, False, False, False, True, False),
    "progress report is owed": (False, False, False, True, False, False),
    "roll call after 20 minutes": (True,) * 6,
    "roll call on a channel change": (False, False, True, False, False, False),
    "a strike team of two is flagged": (False, True, False, False, False, False),
    "mutual aid needs its senior officer": (False, True, False, False, False, False),
    "mutual aid waits for own alarms": (False, False, False, False, False, True),
    "level at the third alarm": (1, 3, 2, 1, 1, 1),
}


@pytest.mark.parametrize(("column", "profile"), list(enumerate(PRESETS)))
def test_one_incident_under_each_profile(start, cast, column, profile):
    fire, seen, units = start(profile, command=False), {}, []
    while "command_not_established" not in fire.advisories:
        units += fire.units(1)
    seen["units before formal command"] = len(units)
    settings = fire.dispatch.get(f"incidents/{fire.id}/profile/")
    seen["modes"] = len(settings["modes"])
    fire.do("establish-command", cast.commander, mode=settings["mobile_modes"][0], post="Lot")
    passed = fire.dispatch.send("POST", f"commanders/{fire.commander['id']}/pass-command/")
    seen["may pass"] = passed.status_code == 200
    if seen["may pass"]:
        fire.act("command-transfers", passed.json()["id"], "cancel")
    for officer in ["Captain 2", "Captain 3"]:
        seen["briefing items"] = len(fire.transfer(fire.person(officer, "officer"))["briefing"])
    seen["second transfer is flagged"] = "transfer_limit" in fire.advisories

    units += fire.units(6 - len(units))
    for unit in units:
        fire.order(unit, "Attack")
    seen["two on one task want a group"] = "group_needed" in fire.advisories
    seen["six reports are too many"] = "span_of_control" in fire.advisories
    fire.enter(units[0])
    fire.wait(21)
    seen["progress report is owed"] = "progress_report_due" in fire.advisories
    seen["roll call after 20 minutes"] = "par_due" in fire.advisories
    branch = fire.element("branch_director", channel_name="Tac 1")
    fire.dispatch.patch(f"elements/{branch}/", channel_name="Tac 2")
    seen["roll call on a channel change"] = bool(fire.board["roll_call"])

    aid = fire.do("order-resource", name="Engine 70", agency=cast.other_agency)["id"]
    seen["mutual aid waits for own alarms"] = "alarms_before_mutual_aid" in fire.advisories
    fire.act("check-ins", aid, "arrive")
    released = fire.dispatch.send("POST", f"check-ins/{aid}/release/")
    seen["mutual aid needs its senior officer"] = (
        released.json().get("field") == "senior_officer_agrees"
    )
    fire.do("check-in-team", unit_names=["B1", "B2"], leader_name="Lead", channel_name="Tac 9")
    seen["a strike team of two is flagged"] = "team_size" in fire.advisories
    fire.do("set-alarm", alarm=3)
    seen["level at the third alarm"] = fire.board["level"]

    assert seen == {row: cells[column] for row, cells in TABLE.items()}
