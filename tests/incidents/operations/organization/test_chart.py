import pytest

from agencies.positions.catalog import DEPTHS, POSITIONS
from incidents.operations.organization.chart.templates import TEMPLATES


def test_every_position_has_a_checklist_and_reports_upwards():
    for position in POSITIONS.values():
        assert len(position.duties) >= 3
        depths = [DEPTHS[each.level] for each in position.lineage]
        assert depths == sorted(set(depths), reverse=True), position.code


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_is_quiet_and_can_be_applied_twice(start, template):
    fire = start()
    for _ in range(2):
        fire.do("apply-template", template=template)
    assert len(fire.board["elements"]) == len(TEMPLATES[template]["elements"])
    assert fire.advisories == {}


def test_elements_are_named_as_they_are_spoken(start):
    fire = start(kind="structure_fire")
    spoken = {"b": "Division Bravo", "Bravo 2": "Exposure Bravo 2", "roof": "Roof Division"}
    for given, name in (spoken | {"4": "Division 4", "Division X": "Division X"}).items():
        assert fire.get("elements", fire.element("division_supervisor", given))["name"] == name
    assert (
        fire.get("elements", fire.element("group_supervisor", "salvage"))["name"] == "Salvage Group"
    )
    grass = start(kind="wildland_fire")
    assert grass.get("elements", grass.element("division_supervisor", "b"))["name"] == "Division B"


def test_a_tree_shrinks_without_losing_anyone(start):
    fire = start()
    branch = fire.element("fire_director", leader_name="Chief 2")
    group, staging = fire.element("search_supervisor"), fire.element("staging_manager")
    working, waiting = fire.unit("Truck 1", element=group), fire.unit("Truck 2", element=staging)
    for element in (group, staging):
        fire.act("elements", element, "end")
    assert [fire.get("check-ins", each)["element"] for each in (working, waiting)] == [branch, None]
    fire.act("elements", branch, "end")
    assert (fire.board["elements"], fire.board["appointments"]) == ([], [])
    assert [each["status"] for each in fire.board["check_ins"]] == ["assigned", "available"]


def test_a_supervisor_directs_only_their_own(start, cast):
    fire = start()
    own = fire.element("division_supervisor", "1", leader=cast.member.person)
    other = fire.element("division_supervisor", "2")
    mine, theirs = fire.unit("Engine 1", element=own), fire.unit("Engine 2", element=other)
    fire.order(mine, "Attack", cast.member)
    assert cast.member.refused("orders/", check_in=theirs, task="Attack") == "forbidden"
    for unit, element in [(theirs, own), (mine, other)]:
        move = {"element": element, "reassign": True}
        assert fire.refuses_to("check-ins", unit, "assign", cast.member, **move) == "forbidden"
    assert fire.refuses_to_add("elements", cast.member, position="group_supervisor") == "forbidden"


def test_operations_cannot_appoint_outside_operations(start, cast):
    fire = start()
    fire.add("appointments", position="operations_chief", person=cast.member.person)
    fire.add("appointments", cast.member, position="search_supervisor", name="Captain 2")
    for position in ["public_information_officer", "command_aide", "planning_chief"]:
        promotion = {"position": position, "person": cast.member.person}
        assert fire.refuses_to_add("appointments", cast.member, **promotion) == "forbidden"


def test_an_unfilled_positions_rights_rest_with_the_next_above(start, cast):
    fire = start()
    fire.add("appointments", position="service_director", person=cast.member.person)
    assert fire.refuses_to_add("channels", cast.member, name="Tac 1") == "forbidden"
    unit = fire.element("communications_unit_leader")
    fire.add("channels", cast.member, name="Tac 1")
    fire.add("appointments", element=unit, name="Radio technician")
    assert fire.refuses_to_add("channels", cast.member, name="Tac 2") == "forbidden"


def test_a_holder_ticks_their_own_checklist(start, cast):
    fire = start()
    post = fire.add("appointments", position="safety_officer", person=cast.member.person)
    for duty, done in [(2, True), (0, True), (0, True), (2, False)]:
        ticked = fire.act("appointments", post, "tick", cast.member, duty=duty, done=done)
    assert ticked["duties_done"] == [0]
    assert fire.refuses_to("appointments", post, "tick", duty=9) == "invalid"


def test_a_team_moves_as_one(start):
    fire = start()
    staging, division = fire.element("staging_manager"), fire.element("division_supervisor", "A")
    team = {"unit_names": ["B1", "B2"], "leader_name": "Lead", "channel_name": "Tac 9"}
    address = f"elements/{fire.do('check-in-team', **team)['id']}/"
    for parent, status in [(division, "assigned"), (staging, "available")]:
        fire.dispatch.patch(address, parent=parent)
        assert {each["status"] for each in fire.board["check_ins"]} == {status}


def test_a_position_and_its_rights_end_with_release(start, cast):
    fire = start()
    unit = fire.unit("Safety 1", crew=["member"])
    fire.add("appointments", position="safety_officer", person=cast.member.person)
    fire.act("check-ins", unit, "release")
    assert fire.board["appointments"] == []
    assert fire.refuses_to_add("emergencies", cast.member, kind="evacuation") == "forbidden"
