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
