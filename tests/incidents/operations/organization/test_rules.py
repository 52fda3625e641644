"""Each test is named for its rule, and shows it both firing and not."""

from tests.support.client import from_now


def test_invalid_parent(start):
    fire = start()
    section, group = fire.element("operations_chief"), fire.element("group_supervisor", "Vent")
    division = {"position": "division_supervisor", "name": "Roof"}
    assert fire.refuses_to_add("elements", parent=group, **division) == "invalid_parent"
    team = fire.element("task_force_leader", parent=section)
    for element, parent in [(section, group), (group, group), (group, team)]:
        reply = fire.dispatch.send("PATCH", f"elements/{element}/", {"parent": parent})
        assert reply.json()["code"] == "invalid_parent"
    assert fire.dispatch.patch(f"elements/{team}/", parent=group)["parent"] == group
    elsewhere = start().element("operations_chief")
    assert fire.refuses_to_add("elements", parent=elsewhere, **division) == "invalid_parent"


def test_deputy_not_allowed(start):
    fire = start()
    deputy = {"name": "Second", "capacity": "deputy"}
    for position in ["safety_officer", "division_supervisor"]:
        assert (
            fire.refuses_to_add("appointments", position=position, **deputy) == "deputy_not_allowed"
        )
    for position in ["incident_commander", "planning_chief", "hazmat_director"]:
        fire.add("appointments", position=position, **deputy)
    assert fire.refuses_to_add("appointments", position="incident_commander", name="X") == "invalid"


def test_position_filled(start):
    fire = start()
    first, second = (fire.element("division_supervisor", name) for name in "12")
    fire.add("appointments", element=first, name="Captain 1")
    assert fire.refuses_to_add("appointments", element=first, name="Captain 2") == "position_filled"
    fire.add("appointments", element=second, name="Captain 1")
    fire.add("appointments", element=first, name="Captain 2", relieve_holder=True)


def test_span_of_control(start):
    fire = start()
    for position in ["safety_officer", "command_aide"]:
        fire.add("appointments", position=position, name="Staff")
    *seven, eighth = fire.units(8)
    for unit in seven:
        fire.order(unit, "Attack")
    assert "span_of_control" not in fire.advisories
    fire.order(eighth, "Search")
    assert "Proposed: a new group for Engine 1" in fire.advisories["span_of_control"]

    fire.do("regroup")
    assert "span_of_control" not in fire.advisories
    [group] = fire.board["elements"]
    assert len(fire.all("check-ins", f"element={group['id']}&status=assigned")) == 5
    assert len(fire.board["orders"]) == 8
    assert fire.refuses("regroup") == "nothing_to_regroup"


def test_regrouping_goes_up_a_level_each_time_it_is_needed(start):
    fire = start()
    for number in range(1, 13):
        fire.element("division_supervisor", str(number))
    fire.do("regroup")
    [section] = fire.all("elements", "level=section")
    fire.do("regroup", element=section["id"])
    assert len(fire.all("elements", "level=branch")) == 2
    assert "span_of_control" not in fire.advisories


def test_operations_too_large(start):
    fire = start()
    fire.element("service_director")
    for _ in range(5):
        fire.element("branch_director")
    assert "operations_too_large" not in fire.advisories
    sixth = fire.element("branch_director")
    assert "operations_too_large" in fire.advisories
    fire.act("elements", sixth, "end")
    for _ in range(25):
        fire.element("group_supervisor")
    assert "operations_too_large" not in fire.advisories
    fire.element("division_supervisor")
    assert "operations_too_large" in fire.advisories


def test_group_needed(start):
    fire = start("command-team")
    units = fire.units(3)
    fire.order(units[0], "Attack", place="Floor 3")
    fire.order(units[1], "Vent", place="Roof")
    assert "group_needed" not in fire.advisories
    fire.order(units[2], "Search", place="floor 3")
    assert "Engine 1 and Engine 3 share floor 3" in fire.advisories["group_needed"]
    division = fire.element("division_supervisor", "3", units=[units[0], units[2]])
    assert "group_needed" not in fire.advisories
    fire.act("check-ins", units[1], "assign", element=division, reassign=True)
    assert "chief officer" in fire.advisories["group_needed"]
    fire.add("appointments", element=division, person=fire.person("Chief 2", "chief"))
    assert "group_needed" not in fire.advisories


def test_position_unfilled(start):
    fire = start()
    fire.units(3)
    assert "position_unfilled" not in fire.advisories
    fire.do("set-alarm", alarm=2)
    assert "safety officer" in fire.advisories["position_unfilled"]
    fire.add("appointments", position="safety_officer", name="Captain 9")
    assert "position_unfilled" not in fire.advisories


def test_not_qualified(start, cast):
    fire = start()
    fire.add("appointments", position="safety_officer", person=cast.member.person)
    assert "not_qualified" not in fire.advisories
    safety = {"position": "safety_officer"}
    cast.admin.post("qualifications/", person=fire.person("Someone else"), **safety)
    assert "not_qualified" in fire.advisories
    until = from_now(hours=1)
    cast.admin.post("qualifications/", person=cast.member.person, expires_at=until, **safety)
    assert "not_qualified" not in fire.advisories
    fire.wait(61)
    assert "not_qualified" in fire.advisories


def test_strike_team_mixed(start):
    fire = start()
    same, other = fire.units(2, type=3), fire.unit("Engine 9", type=1)
    team = {"position": "strike_team_leader", "leader_name": "Lead", "channel_name": "Tac 2"}
    for fault in [{"units": [*same, other]}, {"units": same, "channel_name": ""}]:
        assert fire.refuses_to_add("elements", **team | fault) == "strike_team_mixed"
    leaderless = {"position": "strike_team_leader", "channel_name": "Tac 2", "units": same}
    assert fire.refuses_to_add("elements", **leaderless) == "strike_team_mixed"
    formed = fire.add("elements", units=same, **team)
    assert fire.refuses_to("check-ins", other, "assign", element=formed) == "strike_team_mixed"
    retyped = fire.dispatch.send("PATCH", f"check-ins/{same[0]}/", {"type": 1})
    assert retyped.json()["code"] == "strike_team_mixed"


def test_team_size(start):
    fire = start("graded-levels")
    team = {"leader_name": "Lead", "channel_name": "Tac 2", "kind": "engine"}
    formed = fire.do("check-in-team", unit_names=[f"E{n}" for n in range(4)], **team)["id"]
    assert "4 units, and should have 5" in fire.advisories["team_size"]
    fire.unit("E9", element=formed)
    assert "team_size" not in fire.advisories

    crew = fire.unit("Crew 1", kind="hand_crew", personnel=2, leader="Boss")
    fire.element("crew_leader", units=[crew])
    for people, fault in [(2, "at least 3"), (7, ""), (8, "at most 7"), (10, "2 leaders")]:
        fire.dispatch.patch(f"check-ins/{crew}/", personnel=people)
        said = fire.advisories.get("team_size", "")
        assert (fault in said, bool(said)) == (True, bool(fault))


def test_one_base(start):
    fire = start()
    base = fire.element("base_manager")
    assert fire.refuses_to_add("elements", position="base_manager", name="North") == "one_base"
    for position in ["camp_manager", "staging_manager", "helibase_manager"] * 2:
        fire.element(position)
    fire.act("elements", base, "end")
    fire.element("base_manager", "North Base")


def test_branch_channel(start):
    fire = start()
    first = fire.element("fire_director", leader_name="Chief 1", channel_name="Tac 1")
    second = fire.element("ems_director")
    assert "branch_channel" not in fire.advisories
    fire.add("appointments", element=second, name="Chief 2")
    assert "branch_channel" in fire.advisories
    fire.dispatch.patch(f"elements/{second}/", channel_name="tac 1")
    assert "branch_channel" in fire.advisories
    fire.dispatch.patch(f"elements/{first}/", channel_name="Tac 2")
    assert "branch_channel" not in fire.advisories


def test_empty_elements_do_not_count_toward_span_of_control(start):
    fire = start("county")
    *staffed, last = [fire.element("division_supervisor", name) for name in "123456"]
    assert "span_of_control" not in fire.advisories
    for division in staffed:
        fire.add("appointments", element=division, name="Captain 1")
    team = fire.element("task_force_leader", parent=last)
    assert "span_of_control" not in fire.advisories
    leader = fire.add("appointments", element=team, name="Captain 2")
    assert "6 direct reports" in fire.advisories["span_of_control"]
    fire.act("appointments", leader, "end")
    assert "span_of_control" not in fire.advisories
    fire.unit("Engine 1", element=last)
    assert "span_of_control" in fire.advisories
