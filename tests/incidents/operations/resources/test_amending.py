"""Correcting a check-in, and undoing its release."""

from datetime import UTC, datetime, timedelta

import pytest

NOON = datetime(2025, 7, 1, 12, tzinfo=UTC)


def at(hours):
    return (NOON + timedelta(hours=hours)).isoformat().replace("+00:00", "Z")


@pytest.fixture
def fire(start, clock):
    clock.move_to(NOON + timedelta(hours=12))
    return start()


def amend(fire, unit, by=None, **fields):
    return fire.act("check-ins", unit, "amend", by, reason="Typed wrong", **fields)


def refusal(fire, unit, by=None, **fields):
    return fire.refuses_to("check-ins", unit, "amend", by, reason="Typed wrong", **fields)


def hours(fire):
    """Hours of work, of standby and of people, up to midnight."""
    lines = fire.dispatch.get(f"incidents/{fire.id}/costs/?until={at(12)}")["time"]
    names = ["work_hours", "standby_hours", "person_hours"]
    return tuple(sum(float(line[name]) for line in lines) for name in names)


def test_a_check_in_typed_a_year_early(fire, cast):
    division = fire.element("division_supervisor", "A")
    unit = fire.unit("Engine 1", agency=cast.other_agency, element=division, occurred_at=at(-8760))
    fire.wait(1)
    assert hours(fire)[0] == 8772
    assert "assignment_limit" in fire.advisories

    fixed = amend(fire, unit, checked_in_at=at(0))

    assert hours(fire) == (12, 0, 36)
    assert {fixed[name] for name in ["checked_in_at", "status_since", "working_since"]} == {at(0)}
    assert "assignment_limit" not in fire.advisories
    [agency] = fire.all("participations", f"agency={cast.other_agency}")
    assert agency["checked_in_at"] == at(0)
    amend(fire, unit, checked_in_at=at(-2), personnel=4)
    assert hours(fire) == (14, 0, 56)


def test_times_are_corrected_after_closing_by_those_who_keep_the_record(fire, cast):
    executive = cast.admin.enroll("executive", cast.agency, role="executive")
    unit = fire.unit("Engine 1", occurred_at=at(0))
    fire.order(unit, "Attack", occurred_at=at(1))
    fire.act("check-ins", unit, "release", occurred_at=at(5))
    fire.do("close")
    for by, hour in [(fire.dispatch, 9), (executive, 3), (cast.commander, 7)]:
        amend(fire, unit, by, released_at=at(hour))
        assert hours(fire)[:2] == (hour - 1, 1)
    assert [each["reached_at"] for each in fire.all("benchmarks")] == [at(7)]
    assert refusal(fire, unit, cast.member, released_at=at(8)) == "forbidden"
    assert refusal(fire, unit, released_at=at(-1)) == "out_of_order"
    assert refusal(fire, unit, released_at=at(13)) == "in_the_future"
    assert refusal(fire, unit, released_at=None) == "incident_closed"


def test_an_amendment_neither_releases_a_unit_nor_puts_it_in_two_places(fire, start):
    other = start()
    earlier = other.unit("Engine 1", occurred_at=at(0))
    other.act("check-ins", earlier, "release", occurred_at=at(4))
    unit = fire.unit("Engine 1", occurred_at=at(5))
    other.unit("Engine 2")
    assert refusal(fire, unit, released_at=at(6)) == "out_of_order"
    assert refusal(fire, unit, checked_in_at=at(3)) == "already_checked_in"
    assert refusal(other, earlier, released_at=at(6)) == "already_checked_in"
    assert refusal(fire, unit, name="Engine 2") == "already_checked_in"
    amend(fire, unit, checked_in_at=at(4))


def test_the_wrong_agency_is_corrected_with_its_rate(fire, cast):
    cast.admin.post("rates/", scope=cast.other_agency, unit_hour="100")
    unit = fire.unit("Engine 1", occurred_at=at(10))
    assert refusal(fire, unit, cast.member, agency=cast.other_agency) == "forbidden"

    fixed = amend(fire, unit, agency=cast.other_agency)

    assert cast.admin.get(f"resources/{fixed['resource']}/")["agency"] == cast.other_agency
    assert fire.dispatch.get(f"incidents/{fire.id}/costs/?until={at(12)}")["total"] == "200.00"
    assert cast.outsider.get(f"check-ins/{unit}/")["agency"] == cast.other_agency
    assert cast.admin.all(f"resources/?agency={cast.agency}") == []


def test_an_agency_that_was_named_by_mistake_loses_its_access(fire, cast):
    unit = fire.unit("Engine 1", agency=cast.other_agency)
    amend(fire, unit, agency_name="Cedar Fire")
    assert cast.outsider.send("GET", f"check-ins/{unit}/").status_code == 404
    assert len(fire.all("participations")) == 2


def test_the_wrong_unit_is_freed_and_the_right_one_brings_its_crew(fire, cast):
    engines = {}
    for name, captain in [("Engine 14", "Ames"), ("Engine 41", "Boyd")]:
        engines[name] = cast.admin.post("resources/", agency=cast.agency, name=name)["id"]
        cast.admin.post("crew-members/", resource=engines[name], name=captain, is_leader=True)
    unit = fire.add("check-ins", resource=engines["Engine 14"])
    entry = fire.enter(unit)
    assert refusal(fire, unit, resource=engines["Engine 41"]) == "in_hazard_zone"
    fire.act("zone-entries", entry, "end")

    fixed = amend(fire, unit, name="engine-41")

    assert (fixed["resource"], fixed["name"]) == (engines["Engine 41"], "Engine 41")
    assert fixed["leader"] == "Boyd"
    fire.add("check-ins", resource=engines["Engine 14"])


def test_a_misspelled_unit_leaves_nothing_behind_in_the_inventory(fire, cast):
    amend(fire, fire.unit("Engin 1"), name="Engine 1")
    assert [each["name"] for each in cast.admin.all("resources/")] == ["Engine 1"]


def test_a_wrong_release_is_undone(fire, cast):
    division = fire.element("division_supervisor", "A")
    captain = fire.person("Ames")
    unit = fire.unit("Engine 1", crew=["Ames", "Boyd", "Cruz"], occurred_at=at(0))
    fire.add("appointments", element=division, person=captain)
    order = fire.order(unit, "Attack", element=division, occurred_at=at(1))
    before = fire.get("check-ins", unit)
    fire.act("check-ins", unit, "release", occurred_at=at(5))
    fire.act("check-ins", unit, "set-status", status="travelling", occurred_at=at(6))
    assert refusal(fire, unit, cast.member, released_at=None) == "forbidden"

    back = amend(fire, unit, released_at=None)

    assert back | {name: before[name] for name in ["revision", "updated_at"]} == before
    assert hours(fire)[:2] == (11, 1)
    assert fire.get("orders", order)["status"] == "read_back"
    assert [each["name"] for each in fire.board["appointments"]] == ["Ames"]
    fire.act("check-ins", unit, "release", occurred_at=at(8))
    assert hours(fire)[:2] == (7, 1)


def test_a_release_stands_once_the_unit_has_gone_elsewhere(fire, start):
    other, unit = start(), fire.unit("Engine 1", occurred_at=at(0))
    fire.act("check-ins", unit, "release", occurred_at=at(1))
    there = other.unit("Engine 1", occurred_at=at(2))
    assert refusal(fire, unit, released_at=None) == "already_checked_in"
    other.act("check-ins", there, "release", occurred_at=at(3))
    assert refusal(fire, unit, released_at=None) == "already_checked_in"


def test_a_recall_is_not_undone(fire):
    unit = fire.unit("Engine 1")
    fire.dispatch.post("recalls/", resource=fire.get("check-ins", unit)["resource"])
    assert refusal(fire, unit, released_at=None) == "resource_unavailable"


def test_amending_a_released_unit_leaves_its_crew_in_their_new_positions(fire):
    captain = fire.person("Ames")
    unit = fire.unit("Engine 1", leader="Ames", occurred_at=at(0))
    fire.act("check-ins", unit, "release", occurred_at=at(1))
    fire.add("appointments", position="safety_officer", person=captain)
    amend(fire, unit, released_at=at(2))
    assert [each["name"] for each in fire.board["appointments"]] == ["Ames"]


def test_corrected_days_follow_a_unit_that_has_moved_on(fire, start):
    other, unit = start(), fire.unit("Engine 1", occurred_at=at(-8760))
    there = fire.act("check-ins", unit, "move", incident=other.id)["id"]
    amend(fire, unit, checked_in_at=at(0))
    carried = other.get("check-ins", there)
    assert (carried["works_until"], carried["working_since"]) == (at(14 * 24), at(0))

    fresh = amend(other, there, name="Engine 2", agency_name="Cedar Fire")
    assert (fresh["works_until"], fresh["working_since"]) == (None, fresh["checked_in_at"])
