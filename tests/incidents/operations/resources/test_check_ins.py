from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.cast import id_in


def test_a_unit_is_in_one_place_and_can_be_moved(cast):
    unit = cast.add("check-ins", name="Engine 1")
    other = cast.commander.post("incidents/", name="Mill", agency=cast.agency)["id"]
    assert (
        cast.member.refused("check-ins/", incident=other, name="engine-1") == "already_checked_in"
    )
    assert cast.commander.post(f"{unit}move/", incident=other)["id"] != id_in(unit)
    assert [each["incident"] for each in cast.admin.all("check-ins/?status=available")] == [other]


def test_already_checked_in(start):
    here, there = start(), start()
    unit = here.unit("Engine 1", location="North gate")
    problem = there.dispatch.send("POST", "check-ins/", {"incident": there.id, "name": "engine 1"})
    assert problem.json()["code"] == "already_checked_in"
    assert "North gate" in problem.json()["detail"]
    assert problem.json()["about"] == f"check_in:{unit}"
    assert here.act("check-ins", unit, "move", incident=there.id)["incident"] == there.id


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


def test_a_check_in_takes_the_crew_from_the_roster(start, cast):
    engine = cast.admin.post("resources/", agency=cast.agency, name="Engine 1")["id"]
    for name, is_leader in [("Driver", False), ("Captain", True), ("Off sick", False)]:
        member = cast.admin.post("crew-members/", resource=engine, name=name, is_leader=is_leader)
    cast.admin.post(f"crew-members/{member['id']}/end/")
    fire = start()
    unit = fire.get("check-ins", fire.add("check-ins", resource=engine))
    assert [each["name"] for each in unit["crew"]] == ["Captain", "Driver"]
    assert (unit["leader"], unit["personnel"]) == ("Captain", 2)


def test_a_check_in_takes_as_many_queries_at_a_large_incident_as_at_a_small_one(start):
    fire, counts = start(), []
    for _ in range(3):
        fire.units(4)
        with CaptureQueriesContext(connection) as made:
            fire.unit(f"Truck {len(counts)}")
        counts.append(len(made))
    assert len(set(counts)) == 1
