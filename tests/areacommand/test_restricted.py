"""Restricting an incident does not escape its area command's approval."""

import pytest

from tests.support.client import from_now

GATED = "area_approval_required"


@pytest.fixture
def restrict(basin, cast):
    return lambda: cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime")


def waiting(basin):
    return basin.chief.all("restricted-approvals/?status=requested")


def decide(basin, verb):
    [asked] = waiting(basin)
    return basin.chief.post(f"restricted-approvals/{asked['id']}/{verb}/", reason="Decided")


def test_a_critical_unit_is_ordered_only_under_an_approved_request(
    basin, cast, restrict, signed_in
):
    request = cast.add("resource-requests", kind="helicopter", purpose="Find the suspect")
    first, second = basin.unit("Copter 1", own=True), basin.unit("Copter 2", own=True)
    restrict()
    assert "area_incident_restricted" in basin.advisories()
    page = signed_in("chief").get(f"/coordination/{basin.id}/requests/").text
    assert "Request for 1 helicopter at restricted incident" in page
    assert [each for each in ["Ridge", "suspect"] if each in page + str(waiting(basin))] == []

    order = f"incidents/{basin.ridge}/order-resource/"
    assert cast.commander.get(request)["awaits_approval"]
    assert cast.commander.refused(order, resource=first, order_number="R-1") == GATED
    approve = f"restricted-approvals/{waiting(basin)[0]['id']}/approve/"
    assert basin.planner.refused(approve) == "forbidden"
    assert cast.commander.refused(approve) == "not_found"
    decide(basin, "approve")
    assert cast.commander.refused(order, resource=first, kind="other") == GATED
    cast.commander.post(order, resource=first, order_number="R-1")
    assert cast.commander.refused(order, resource=second, order_number="R-1") == GATED
    cast.commander.post(order, name="Engine 1", kind="engine")

    cast.commander.patch(request, quantity=2)
    assert cast.commander.refused(order, resource=second, order_number="R-1") == GATED
    decide(basin, "deny")
    assert cast.commander.get(request)["status"] == "unable"


def test_an_alarm_requests_critical_units(basin, cast, restrict):
    cast.admin.post(f"agencies/{cast.agency}/choose-profile/", profile="city")
    fire = cast.member.post("incidents/", name="Mill", agency=cast.agency)["id"]
    cast.member.post(f"incidents/{fire}/establish-command/")
    cast.admin.post(f"{basin.address}add-incident/", incident=fire)
    basin.chief.patch(basin.address, critical_kinds=["engine"])
    cast.member.post(f"incidents/{fire}/restrict/", reason="A crime")
    cast.member.post(f"incidents/{fire}/set-alarm/", alarm=2)
    assert [(each["kind"], each["quantity"]) for each in waiting(basin)] == [("engine", 2)]


def test_releases_and_demobilization_wait_for_approval(basin, cast, restrict):
    copter = cast.commander.post("check-ins/", incident=basin.ridge, name="C1", kind="helicopter")
    engine = cast.commander.post("check-ins/", incident=basin.ridge, name="E1", kind="engine")
    restrict()
    release = f"check-ins/{copter['id']}/release/"
    assert cast.commander.refused(release) == GATED
    assert cast.commander.refused(f"incidents/{basin.ridge}/close/", release_all=True) == GATED
    cast.commander.post("demobilization-approvals/", check_in=copter["id"], note="Done")
    decide(basin, "approve")
    cast.commander.post(release)

    plan = cast.commander.post(
        "demobilizations/", check_in=engine["id"], release_at=from_now(hours=3)
    )
    assert cast.commander.refused(f"check-ins/{engine['id']}/release/") == GATED
    decide(basin, "deny")
    assert cast.commander.get(f"demobilizations/{plan['id']}/")["status"] == "cancelled"


def test_merging_keeps_the_gate_and_lifting_returns_to_the_ordinary_one(basin, cast, restrict):
    request = cast.add("resource-requests", kind="helicopter")
    restrict()
    other = cast.commander.post("incidents/", name="Other", agency=cast.agency, is_restricted=True)
    cast.commander.post(f"incidents/{basin.ridge}/merge/", into=other["id"])
    assert [each["incident_number"] for each in waiting(basin)] == [other["number"]]
    cast.commander.post(f"incidents/{other['id']}/lift-restriction/", reason="Over")
    assert waiting(basin) == []
    assert "area_incident_restricted" not in basin.advisories()
    basin.chief.post(f"{request}approve/")
