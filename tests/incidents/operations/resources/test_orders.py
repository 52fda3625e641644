from tests.support.client import from_now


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


def test_a_wrong_read_back_is_flagged_until_the_unit_has_it_right(start):
    fire = start()
    order = fire.order(fire.unit("Engine 1"), "Search", place="Floor 2")
    fire.wait(1)
    before = from_now(seconds=-30)
    wrong = fire.act("orders", order, "read-back", is_correct=False, heard="Search floor 3")
    assert (wrong["status"], wrong["read_back_at"]) == ("sent", None)
    assert wrong["misread_as"] == "Search floor 3"
    assert "incorrectly" in fire.advisories["order_unacknowledged"]
    assert fire.act("orders", order, "read-back", occurred_at=before)["status"] == "sent"

    assert fire.act("orders", order, "read-back")["status"] == "read_back"
    late = fire.act("orders", order, "read-back", is_correct=False, occurred_at=before)
    assert (late["status"], fire.advisories) == ("read_back", {})
    assert fire.refuses_to("orders", order, "read-back", heard="Floor 3") == "invalid"
