import pytest

from tests.support.client import from_now

pytestmark = pytest.mark.slow


def order(basin, **details):
    terms = {"agency": basin.cast.other_agency, "kind": "helicopter"} | details
    basin.planner.post(f"{basin.address}order-to-base/", **terms)
    return [f"base-orders/{each['id']}/" for each in basin.planner.all("base-orders/")]


@pytest.fixture
def held(basin):
    """Copter 1 is at the base, and has no agreement that would otherwise let it be sent."""
    resource = basin.unit("Copter 1", km=300)
    [address] = order(basin, name="Copter 1", agreed_by="Birch dispatch")
    basin.planner.post(f"{address}arrive/")
    return address, resource


def test_an_agency_answers_an_order_to_the_base(basin, cast, signed_in):
    first, second = order(basin, quantity=2, type=2, expected_at=from_now(hours=1))
    assert "commit-to-base" in signed_in("outsider").get("/").text
    small, copter = basin.unit("Small", type=3), basin.unit("Copter 1", type=1)
    busy = basin.unit("Busy", type=1)
    basin.dispatch.post("check-ins/", incident=basin.mesa, resource=busy)
    assert basin.planner.refused(f"{first}commit/", resource=copter) == "forbidden"
    assert cast.commander.refused(f"{first}commit/", resource=copter, agreed_by="Me") == "forbidden"
    assert basin.planner.refused(f"{first}arrive/") == "out_of_order"
    assert basin.lender.refused(f"{first}commit/") == "required"
    assert basin.lender.refused(f"{first}commit/", resource=small) == "not_as_requested"
    assert basin.lender.refused(f"{first}commit/", resource=busy) == "already_checked_in"
    basin.lender.post(f"{first}commit/", resource=copter)
    assert basin.lender.refused(f"{second}commit/", resource=copter) == "already_promised"
    basin.lender.post(f"{second}decline/", reason="None left")

    basin.wait(hours=2)
    assert "Copter 1" in basin.advisories()["base_order_overdue"]
    assert "Arrived" in signed_in("planner").get(f"/area-commands/{basin.id}/resources/").text
    basin.planner.post(f"{first}arrive/")
    assert basin.advisories() == {}
    assert "Take back" in signed_in("outsider").get(f"/agencies/{cast.other_agency}/").text
    basin.planner.post(f"{first}release/")
    assert basin.lender.send("GET", basin.address).status_code == 404


def test_a_bad_order_names_its_cause(basin, cast):
    address, terms = f"{basin.address}order-to-base/", {"kind": "engine", "agency": cast.agency}
    assert cast.commander.refused(address, **terms) == "forbidden"
    for field, body in {
        "agency": {"kind": "engine"},
        "quantity": terms | {"name": "E1", "quantity": 2},
        "name": terms | {"agreed_by": "Chief"},
        "agreed_by": terms | {"name": "E1"},
    }.items():
        assert basin.planner.send("POST", address, body).json()["field"] == field
    assert basin.admin.all("base-orders/") == []


def test_a_critical_unit_is_deployed_only_with_approval(basin, held):
    deploy, request = f"{held[0]}deploy/", basin.request(basin.creek)
    assert basin.planner.refused(deploy, incident=basin.creek) == "area_approval_required"
    assert basin.duty.refused(deploy, incident=basin.open("Butte")) == "invalid"
    basin.chief.post(f"resource-requests/{request}/approve/")
    assert basin.planner.post(deploy, incident=basin.creek)["status"] == "deployed"
    assert basin.progress(request) == ("filled", 0, 1, 0)
    assert basin.chief.refused(deploy, incident=basin.mesa) == "already_ended"


def test_a_unit_at_the_base_is_recommended_only_to_its_own_area_command(basin, held):
    request = basin.request(basin.ridge)
    assert basin.advisories() == {}
    plan = basin.recommend()
    assert [(each["name"], each["is_automatic"]) for each in plan["assignments"]] == [
        ("Copter 1", True)
    ]

    basin.agree()
    basin.request(basin.open("Butte"))
    [unmet] = basin.duty.get(f"eocs/{basin.eoc}/recommendation/")["unmet"]
    assert "1 is committed" in unmet["reason"]
    assert basin.approve(plan).status_code == 200
    assert basin.progress(request) == ("filled", 0, 1, 0)
    assert basin.planner.get(held[0])["status"] == "deployed"


def test_a_unit_at_the_base_is_not_at_home(basin, cast, held):
    birch = cast.other_agency
    basin.lender.post("coverage-minimums/", agency=birch, kind="helicopter", units=1)
    assert "coverage_below_minimum" in basin.advisories(birch)
    cast.admin.post(f"agencies/{birch}/adjust-profile/", each_alarm_adds={"helicopter": 1})
    own = basin.admin.post("incidents/", name="Brush", agency=birch)["id"]
    basin.admin.post(f"incidents/{own}/set-alarm/", alarm=2)
    assert basin.admin.all(f"check-ins/?incident={own}") == []
    basin.planner.post(f"{held[0]}release/")
    assert basin.advisories(birch) == {}


@pytest.mark.parametrize("ending", ["recall", "check-in", "stand-down"])
def test_a_unit_does_not_stay_at_the_base_after_it_has_gone(basin, cast, held, ending):
    address, resource = held
    drill = basin.open("Drill", nature="exercise")
    basin.dispatch.post("check-ins/", incident=drill, resource=resource)
    assert basin.admin.get(address)["status"] == "arrived"
    if ending == "recall":
        basin.lender.post(f"agencies/{cast.other_agency}/recall-units/")
    elif ending == "check-in":
        basin.dispatch.post("check-ins/", incident=basin.open("Butte"), resource=resource)
    else:
        basin.chief.post(f"{basin.address}stand-down/")
    assert basin.admin.get(address)["status"] == ("declined" if ending == "recall" else "released")


@pytest.mark.parametrize("route", ["deploy", "allocate"])
def test_a_stop_at_the_base_keeps_a_crew_and_its_work_days(basin, route):
    arrival = {"resource": basin.unit("Copter 1"), "crew": ["Ana", "Bo"]}
    stay = basin.dispatch.post(
        "check-ins/", incident=basin.open("Butte"), occurred_at=from_now(days=-11), **arrival
    )
    basin.dispatch.post(f"check-ins/{stay['id']}/release/")
    [address] = order(basin, name="Copter 1", agreed_by="Birch dispatch")
    basin.planner.post(f"{address}arrive/")
    basin.wait(hours=20)
    basin.request(basin.ridge, days=3)
    assert "too few work days" in basin.recommend()["unmet"][0]["reason"]
    basin.request(basin.creek)
    if route == "deploy":
        basin.chief.post(f"{address}deploy/", incident=basin.creek)
    else:
        basin.approve(basin.recommend())
    [there] = basin.admin.all(f"check-ins/?incident={basin.creek}")
    assert [each["name"] for each in there["crew"]] == ["Ana", "Bo"]
    assert there["works_until"] < from_now(days=3)


def test_a_mistaken_order_is_struck_and_its_unit_is_free(basin, held):
    basin.planner.post(f"{held[0]}strike/", reason="Wrong area command")
    assert basin.admin.all("base-orders/") == []
    order(basin, name="Copter 1", agreed_by="Birch dispatch")
