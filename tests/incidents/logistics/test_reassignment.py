"""Days, rest and crew follow the people, and a unit on the road is never lost from sight."""

import pytest

from tests.support.client import from_now

pytestmark = pytest.mark.slow

CREW = ["Captain Ortiz", "Nozzle"]


def plan_release(fire, unit, **details):
    planned = {"check_in": unit, "release_at": from_now(hours=1), **details}
    return fire.dispatch.post("demobilizations/", **planned)["id"]


def by_move(here, there, unit):
    here.act("check-ins", unit, "move", incident=there.id)


def by_plan(here, there, unit):
    plan = plan_release(here, unit, reassign_to=there.id)
    here.act("demobilizations", plan, "depart", arrives_at=from_now(hours=1))
    there.act("check-ins", there.board["check_ins"][0]["id"], "arrive")


def by_request(here, there, unit):
    plan = plan_release(here, unit)
    request = there.add("resource-requests", kind="engine")
    there.act("resource-requests", request, "ask", agency=here.cast.agency)
    there.act("fills", there.all("fills")[0]["id"], "commit", name="Engine 1")
    here.act("demobilizations", plan, "depart", arrives_at=from_now(hours=1))
    there.add("check-ins", name="Engine 1")


def by_release(here, there, unit):
    here.act("check-ins", unit, "release")
    here.wait(3 * 60)
    there.add("check-ins", name="Engine 1")


def tired_crew(fire):
    """On day 13, and back at work after an hour's rest."""
    fire.cast.admin.post("resources/", agency=fire.cast.agency, name="Engine 1", kind="engine")
    unit = fire.unit("Engine 1", crew=CREW, contact="555-0101", occurred_at=from_now(days=-12.5))
    fire.dispatch.patch(f"check-ins/{unit}/", personnel=5)
    fire.act("check-ins", unit, "set-status", status="out_of_service", out_for="rest")
    fire.wait(60)
    fire.act("check-ins", unit, "set-status", status="available")
    return unit


@pytest.mark.parametrize("route", [by_move, by_plan, by_request, by_release])
def test_days_rest_and_crew_follow_the_people(start, route):
    here, there = start(), start()
    unit = tired_crew(here)
    before = here.advisories
    route(here, there, unit)
    [arrived] = there.board["check_ins"]
    assert [each["name"] for each in arrived["crew"]] == CREW
    assert (arrived["personnel"], arrived["contact"]) == (5, "555-0101")
    for code in ["assignment_limit", "work_rest"]:
        assert there.advisories[code] == before[code]


def test_a_move_cuts_a_rest_short(start):
    here, there = start(), start()
    unit = here.unit("Engine 1", occurred_at=from_now(hours=-12))
    here.act("check-ins", unit, "set-status", status="out_of_service", out_for="rest")
    by_move(here, there, unit)
    assert "6.0 hours short" in there.advisories["work_rest"]


def test_one_of_the_crew_takes_their_days_to_another_unit(start):
    here, there = start(), start()
    here.person("Captain Ortiz")
    here.act("check-ins", tired_crew(here), "release")
    other = there.unit("Engine 2", crew=["Driver", "Captain Ortiz"])
    assert "Engine 2" in there.advisories["assignment_limit"]
    assert there.get("check-ins", other)["leader"] == "Driver"


@pytest.mark.parametrize("meanwhile", ["home", "a night off", "a new crew", "an exercise"])
def test_a_fresh_assignment_starts_a_fresh_count(start, meanwhile):
    here, there = start(), start(nature="exercise" if meanwhile == "an exercise" else "actual")
    unit = tired_crew(here)
    here.act("check-ins", unit, "release")
    if meanwhile == "home":
        here.act("check-ins", unit, "set-status", status="home")
    elif meanwhile == "a night off":
        here.wait(9 * 60)
    crew = {"crew": ["Relief"]} if meanwhile == "a new crew" else {}
    again = there.get("check-ins", there.add("check-ins", name="Engine 1", **crew))
    assert (again["works_until"], again["rested_at"]) == (None, None)
    assert "Nozzle" not in str(again["crew"])


def test_arrival_overdue(start):
    fire = start()
    unit = fire.do("order-resource", name="Engine 1", expected_at=from_now(minutes=30))["id"]
    fire.do("order-resource", name="Engine 2")
    fire.wait(29)
    assert fire.advisories == {}
    fire.wait(2)
    assert fire.advisories["arrival_overdue"].startswith("Engine 1 was due to arrive")
    fire.dispatch.patch(f"check-ins/{unit}/", expected_at=from_now(minutes=10))
    assert fire.advisories == {}
    fire.wait(11)
    assert "arrival_overdue" in fire.advisories
    fire.act("check-ins", unit, "arrive")
    assert fire.advisories == {}


@pytest.mark.parametrize("word", ["a time", "home", "arrived elsewhere"])
def test_arrival_time_missing(start, word):
    here, there = start(), start()
    unit, local = here.units(2)
    here.act("check-ins", local, "release")
    plan = plan_release(here, unit)
    assert here.advisories == {}
    here.act("demobilizations", plan, "depart")
    assert here.advisories == {"arrival_time_missing": "Engine 1 left with no arrival time."}
    if word == "a time":
        here.dispatch.patch(f"demobilizations/{plan}/", arrives_at=from_now(hours=2))
    elif word == "home":
        here.act("check-ins", unit, "set-status", status="home")
    else:
        there.unit("Engine 1")
    assert here.advisories == {}


def test_an_arrival_time_given_after_a_reassignment_reaches_the_next_incident(start):
    here, there = start(), start()
    plan = plan_release(here, here.unit("Engine 1"), reassign_to=there.id)
    here.act("demobilizations", plan, "depart")
    assert "arrival_time_missing" in here.advisories
    here.dispatch.patch(f"demobilizations/{plan}/", arrives_at=from_now(hours=2))
    here.wait(121)
    assert (list(here.advisories), list(there.advisories)) == ([], ["arrival_overdue"])


def test_a_correction_reaches_the_days_that_were_carried_and_keeps_the_rest(start):
    here, there = start(), start()
    unit = tired_crew(here)
    by_move(here, there, unit)
    [moved] = there.board["check_ins"]
    here.act("check-ins", unit, "amend", checked_in_at=from_now(days=-1), reason="Wrong month")
    assert "assignment_limit" not in there.advisories
    there.wait(10)
    later = {"checked_in_at": from_now(minutes=-5), "reason": "It drove for a while"}
    assert (
        there.act("check-ins", moved["id"], "amend", **later)["working_since"]
        == (moved["working_since"])
    )


def test_a_move_needs_the_same_agreement_as_a_release(start, cast):
    fire = start("graded-levels")
    move = ("check-ins", fire.unit("Tanker 5", agency=cast.other_agency), "move")
    assert fire.refuses_to(*move, incident=cast.incident) == "release_not_authorised"
    fire.act(*move, incident=cast.incident, senior_officer_agrees=True)
