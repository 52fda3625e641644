import pytest
from django.urls import reverse

from tests.support.cast import id_in
from tests.support.client import from_now


@pytest.fixture
def copter(basin, cast):
    return cast.add("check-ins", resource=basin.unit("Copter 1"))


@pytest.mark.parametrize("verb", ["reassign", "move"])
def test_a_unit_is_reassigned_with_its_crew_days_and_rest(basin, cast, signed_in, verb):
    arrival = {"resource": basin.unit("Copter 1"), "crew": ["Ana", "Bo"]}
    unit = cast.add("check-ins", occurred_at=from_now(days=-12), **arrival)
    cast.commander.post(f"{unit}set-status/", status="out_of_service", out_for="rest")
    before = cast.commander.get(unit)
    basin.request(basin.creek, urgency="low")
    request = basin.request(basin.creek, urgency="urgent", quantity=2)
    assert "reassign-unit" in signed_in("chief").get(f"/area-commands/{basin.id}/resources/").text

    ordered = basin.chief.post(f"{unit}{verb}/", incident=basin.creek)
    assert (ordered["incident"], ordered["status"]) == (basin.creek, "ordered")
    assert cast.commander.get(unit)["status"] == "released"
    assert (
        "Basin has sent Copter 1" in signed_in("commander").get(f"/incidents/{basin.ridge}/").text
    )
    assert basin.progress(request) == ("partly_filled", 0, 1, 0)
    assert basin.get("resource-requests", request)["awaits_approval"]

    there = basin.dispatch.post(f"check-ins/{ordered['id']}/arrive/")
    assert basin.progress(request) == ("partly_filled", 0, 0, 1)
    assert [each["name"] for each in there["crew"]] == ["Ana", "Bo"]
    assert there["works_until"] < from_now(days=2)
    assert there["rested_at"] >= before["rested_at"]

    basin.dispatch.post(f"incidents/{basin.ridge}/close/")
    assert basin.advisories(basin.ridge) == {}


@pytest.mark.parametrize(
    ("route", "details", "code"),
    [
        ("zone-entries", {}, "in_hazard_zone"),
        ("emergencies", {"kind": "mayday"}, "not_accounted_for"),
        ("demobilizations", {"required_sign_offs": ["time_unit_leader"]}, "checkout_incomplete"),
    ],
)
def test_a_reassignment_meets_the_guards_of_a_release(basin, cast, copter, route, details, code):
    more = {
        "emergencies": {"incident": basin.ridge},
        "demobilizations": {"release_at": from_now(hours=1)},
    }
    cast.commander.post(f"{route}/", check_in=id_in(copter), **details, **more.get(route, {}))
    assert basin.chief.refused(f"{copter}reassign/", incident=basin.creek) == code
    assert basin.admin.all("demobilization-approvals/?status=approved") == []


def test_only_the_area_commander_reassigns_and_only_within_the_area(basin, cast, copter):
    reassign, drill = f"{copter}reassign/", basin.open("Drill", nature="exercise")
    basin.duty.post(f"{basin.address}add-incident/", incident=drill)
    for caller in [basin.planner, basin.dispatch]:
        assert caller.refused(reassign, incident=basin.creek) == "forbidden"
    for incident in [basin.ridge, drill, basin.open("Butte")]:
        assert basin.duty.refused(reassign, incident=incident) == "invalid"
    dozers = basin.request(basin.creek, kind="dozer")
    assert basin.chief.refused(reassign, incident=basin.creek, request=dozers) == "not_as_requested"
    assert basin.chief.refused(reassign, incident=basin.mesa, request=dozers) == "invalid"
    basin.lender.post(f"agencies/{cast.other_agency}/recall-units/", due_at=from_now(hours=1))
    assert basin.chief.refused(reassign, incident=basin.creek) == "resource_unavailable"

    engine = cast.add("check-ins", name="Engine 1", kind="engine")
    assert basin.chief.refused(f"{engine}reassign/", incident=basin.creek) == "not_critical"
    cast.commander.post(f"{engine}declare-surplus/")
    basin.chief.post(f"{engine}reassign/", incident=basin.creek)
    assert basin.chief.refused(f"{engine}reassign/", incident=basin.mesa) == "already_released"


def test_a_unit_that_is_diverted_on_its_way_reopens_its_request(basin):
    basin.agree(is_automatic=True)
    basin.unit("Copter 1")
    first = basin.request(basin.ridge)
    basin.approve(basin.recommend())
    second, [fill] = basin.request(basin.creek), basin.fills(first)
    unit = basin.get("fills", fill)["check_in"]
    basin.chief.post(f"check-ins/{unit}/reassign/", incident=basin.creek, reason="Homes at risk")
    assert (basin.progress(first), basin.progress(second)) == (
        ("open", 0, 0, 0),
        ("filled", 0, 1, 0),
    )
    assert "Homes at risk" in basin.advisories(basin.ridge)["resource_reassigned"]


def test_an_area_commands_delegation_limits_all_but_an_urgent_reassignment(basin, cast, copter):
    terms = {"agency": cast.agency, "purpose": "The fires", "expires_at": from_now(days=3)}
    basin.executive.post("delegations/", scope=basin.id, powers=["set_objectives"], **terms)
    order = {"agency": cast.agency, "kind": "engine"}
    assert basin.chief.refused(f"{basin.address}order-to-base/", **order) == "outside_delegation"
    assert basin.chief.refused(f"{copter}reassign/", incident=basin.creek) == "outside_delegation"
    basin.request(basin.creek, urgency="urgent")
    basin.chief.post(f"{copter}reassign/", incident=basin.creek)
    assert "delegation_exceeded" in basin.advisories()


def test_the_forms_offer_only_the_incidents_that_make_sense(basin, cast, copter, signed_in):
    def offered(username, form, record):
        page = signed_in(username).get(reverse("form", args=[form, record])).text
        return [each for each in basin.fires if f'value="{each}"' in page]

    assert offered("chief", "reassign-unit", id_in(copter)) == [basin.creek, basin.mesa]
    assert offered("outsider", "recall-units", cast.other_agency) == [basin.ridge]
    unit = {"kind": "dozer", "name": "Dozer 1", "agreed_by": "Dispatch"}
    basin.planner.post(f"{basin.address}order-to-base/", agency=cast.agency, **unit)
    [order] = basin.planner.all("base-orders/")
    assert offered("planner", "deploy-from-base", order["id"]) == basin.fires


def test_a_reassignment_needs_the_agreements_that_the_profile_asks_for(basin, cast):
    cast.admin.post(f"agencies/{cast.agency}/choose-profile/", profile="graded-levels")
    fire = basin.open("Mill")
    basin.duty.post(f"{basin.address}add-incident/", incident=fire)
    unit = basin.dispatch.post("check-ins/", incident=fire, resource=basin.unit("Copter 1"))["id"]
    reassign = f"check-ins/{unit}/reassign/"
    assert basin.chief.refused(reassign, incident=basin.creek) == "release_not_authorised"
    basin.chief.post(reassign, incident=basin.creek, senior_officer_agrees=True)


def test_a_release_plan_cannot_order_a_unit_past_the_next_incidents_area_command(basin):
    def planned(incident, to, name):
        unit = basin.dispatch.post("check-ins/", incident=incident, name=name)["id"]
        return {"check_in": unit, "release_at": from_now(hours=1), "reassign_to": to}

    dispatch, outside, joining = basin.dispatch, basin.open("Far"), basin.open("Near")
    refused = dispatch.refused("demobilizations/", **planned(outside, basin.ridge, "E1"))
    assert refused == "area_approval_required"

    plan = dispatch.post("demobilizations/", **planned(outside, joining, "E2"))["id"]
    basin.admin.post(f"{basin.address}add-incident/", incident=joining)
    assert dispatch.refused(f"demobilizations/{plan}/depart/") == "area_approval_required"

    # Between its own incidents, area command approves the plan itself.
    plan = dispatch.post("demobilizations/", **planned(basin.creek, basin.ridge, "E3"))["id"]
    [approval] = basin.chief.all("demobilization-approvals/")
    basin.chief.post(f"demobilization-approvals/{approval['id']}/approve/")
    dispatch.post(f"demobilizations/{plan}/depart/")
