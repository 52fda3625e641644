"""No edit takes a critical resource past area command's approval, or out of its count."""

import pytest

from tests.support.cast import id_in

GATED = "area_approval_required"


@pytest.fixture
def order(basin, cast):
    """Restrict the incident, and return the route by which it orders its own units."""
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime")
    return f"incidents/{basin.ridge}/order-resource/"


def approved(basin, cast, **terms):
    request = cast.add("resource-requests", kind="helicopter", **terms)
    [asked] = basin.chief.all("restricted-approvals/?status=requested")
    basin.chief.post(f"restricted-approvals/{asked['id']}/approve/")
    return request


@pytest.mark.parametrize(
    ("listed", "stated"), [("other", "helicopter"), ("helicopter", "other"), ("helicopter",) * 2]
)
def test_a_unit_that_was_critical_at_the_incident_stays_so(basin, cast, order, listed, stated):
    copter = basin.unit("Copter 1", kind=listed, own=True)
    unit = cast.add("check-ins", resource=copter, kind=stated)
    cast.commander.patch(unit, kind="engine")
    basin.dispatch.patch(f"resources/{copter}/", kind="engine")
    assert cast.commander.refused(f"{unit}release/") == GATED

    cast.commander.post("demobilization-approvals/", check_in=id_in(unit))
    [asked] = basin.chief.all("restricted-approvals/")
    assert asked["kind"] == "helicopter"
    basin.chief.post(f"restricted-approvals/{asked['id']}/approve/")
    cast.commander.post(f"{unit}release/")
    # The inventory was corrected before this stay began.
    cast.commander.post(f"{cast.add('check-ins', resource=copter)}release/")


@pytest.mark.parametrize("edit", ["on the way", "on arrival", "on scene"])
def test_editing_an_order_number_does_not_make_room_for_another_unit(basin, cast, order, edit):
    request = approved(basin, cast, quantity=2)
    first, second, third = (basin.unit(f"Copter {n}", own=True) for n in range(3))
    unit = cast.commander.post(order, resource=first, kind="engine", order_number="R-1")["id"]
    if edit != "on the way":
        number = "" if edit == "on arrival" else "R-1"
        cast.add("check-ins", resource=first, order_number=number)
    cast.commander.patch(f"check-ins/{unit}/", order_number="A-7")
    last = cast.commander.post(order, resource=second, order_number="R-1")["id"]
    assert cast.commander.get(request)["outstanding"] == 0
    assert cast.commander.refused(order, resource=third, order_number="R-1") == GATED

    cast.commander.post(f"check-ins/{last}/release/")
    cast.commander.post(order, name="Engine 1", kind="engine", order_number="R-1")
    cast.commander.post(order, resource=third, order_number="R-1")


@pytest.mark.parametrize("has_arrived", [False, True])
def test_an_order_cannot_be_edited_into_a_critical_one(basin, cast, order, has_arrived):
    unit = f"check-ins/{cast.commander.post(order, name='C1', kind='engine')['id']}/"
    if has_arrived:
        cast.commander.post(f"{unit}arrive/")
    assert cast.commander.send("PATCH", unit, {"kind": "helicopter"}).json()["code"] == GATED
    request = approved(basin, cast)
    cast.commander.patch(unit, kind="helicopter", order_number="R-1")
    assert cast.commander.get(request)["outstanding"] == 0
    # A unit that nobody ordered is recorded as whatever it turns out to be.
    cast.commander.patch(cast.add("check-ins", name="C2"), kind="helicopter")


@pytest.mark.parametrize("change", [{"quantity": 3}, {"type": 1}, {"kind": "air_tanker"}])
def test_an_approval_covers_only_the_terms_that_were_approved(basin, change):
    request = basin.request(basin.ridge, quantity=2, type=2)
    basin.chief.post(f"resource-requests/{request}/approve/")
    assert basin.dispatch.patch(f"resource-requests/{request}/", quantity=1)["approved_at"]
    basin.dispatch.post(f"resource-requests/{request}/amend/", reason="Misheard", **change)
    now = basin.get("resource-requests", request)
    assert (now["awaits_approval"], now["approved_at"]) == (True, None)
    assert not basin.chief.post(f"resource-requests/{request}/approve/")["awaits_approval"]


def test_a_critical_substitute_needs_the_area_commander(basin, cast):
    request = basin.request(basin.ridge, kind="engine")
    basin.planner.post(f"resource-requests/{request}/ask/", agency=cast.other_agency)
    [fill] = basin.fills(request)
    basin.lender.post(f"fills/{fill}/offer/", resource=basin.unit("Copter 1"))
    assert basin.planner.refused(f"fills/{fill}/accept/") == GATED
    basin.chief.post(f"fills/{fill}/accept/")


def test_an_order_cannot_be_amended_into_a_critical_unit(basin, cast, order):
    engine, copter = basin.unit("E1", kind="engine", own=True), basin.unit("C1", own=True)
    unit = cast.commander.post(order, resource=engine)["id"]
    amend = f"check-ins/{unit}/amend/"
    assert cast.commander.refused(amend, resource=copter, reason="Misheard") == GATED


def test_striking_a_fill_does_not_make_room_for_another_unit(basin, cast, order):
    request = approved(basin, cast)
    first = cast.commander.post(order, name="C1", kind="helicopter", order_number="R-1")["id"]
    cast.commander.post(f"check-ins/{first}/arrive/")
    [fill] = cast.commander.all("fills/")
    cast.commander.post(f"fills/{fill['id']}/strike/", reason="Wrong request")
    assert cast.commander.get(request)["outstanding"] == 1
    assert cast.commander.refused(order, name="C2", kind="helicopter", order_number="R-1") == GATED
