import pytest

from tests.support.cast import id_in
from tests.support.client import from_now


def test_priority_is_strict_and_another_ranking_can_be_tried(basin):
    basin.agree()
    basin.unit("Copter 1", km=9.9)
    last = basin.request(basin.mesa, urgency="urgent")
    first = basin.request(basin.ridge, urgency="low", hours=0.01)

    plan = basin.recommend()
    [line], [unmet] = plan["assignments"], plan["unmet"]
    assert (line["request"], line["is_late"], line["travel_minutes"]) == (first, True, 18)
    assert "Ridge is priority 1. Copter 1 is 6 miles away in a straight line" in line["reason"]
    assert "Nobody has ranked the incidents" in line["reason"]
    assert "Nobody has ranked" not in str(basin.recommend(f"ranking={basin.mesa}"))
    assert (unmet["request"], unmet["quantity"]) == (last, 1)
    assert unmet["reason"] == "Of 1 helicopter: 1 goes to Ridge, at the same or a higher priority."
    assert basin.sends(f"ranking={basin.mesa}") == {"Copter 1": basin.mesa}
    assert basin.recommend()["cursor"] == plan["cursor"]


def test_the_first_priority_takes_a_farther_unit_if_that_serves_another_need(basin):
    basin.agree()
    basin.unit("Heavy", km=5, type=1)
    basin.unit("Light", km=90, type=3)
    basin.request(basin.ridge, type=3)
    basin.request(basin.creek, type=1)
    assert basin.sends() == {"Light": basin.ridge, "Heavy": basin.creek}


def test_being_in_time_comes_before_travel_and_a_person_can_correct_the_estimate(basin):
    basin.agree()
    near, far = basin.unit("Near", rested_at=from_now(hours=5)), basin.unit("Far", km=100)
    basin.request(basin.ridge, hours=2)
    assert basin.sends() == {"Far": basin.ridge}
    assert basin.sends(f"travel={far}:{basin.ridge}:400") == {"Near": basin.ridge}
    assert "as you entered" in str(basin.recommend(f"travel={far}:{basin.ridge}:30"))
    assert basin.sends(f"without={far}&without={near}") == {}
    for query in ["travel=far", f"travel={far}:{basin.ridge}:-1", "ranking=1", "rank=1"]:
        assert basin.chief.send("GET", f"{basin.address}recommendation/?{query}").status_code == 400


def test_every_unit_that_stays_is_accounted_for(basin, cast):
    basin.agree(kinds=["helicopter"])
    cast.admin.post("resources/", agency=basin.state, name="Stranger", kind="helicopter", type=1)
    basin.unit("Small", type=3)
    basin.unit("Broken", type=1, is_in_service=False)
    basin.unit("Spent", type=1, works_until=from_now(days=2))
    basin.unit("Reserve", type=1, own=True)
    basin.dispatch.post("coverage-minimums/", agency=cast.agency, kind="helicopter", units=1)
    basin.dispatch.post("check-ins/", incident=basin.mesa, resource=basin.unit("Busy", type=1))
    basin.unit("Free", type=2)
    basin.request(basin.ridge, type=2, days=3, quantity=2)
    basin.request(basin.ridge, kind="dozer")

    plan = basin.recommend()
    assert [each["name"] for each in plan["assignments"]] == ["Free"]
    assert [each["reason"] for each in plan["unmet"]] == [
        "Of 6 other helicopters: 1 is not the required type; "
        "1 is not covered by any mutual aid agreement; "
        "1 is out of service; 1 is committed; 1 has too few work days left; "
        "1 stays at home for coverage.",
        "No dozer is in any inventory.",
    ]


def test_an_agreement_holds_for_its_kinds_its_place_and_its_time(basin, cast):
    basin.unit("Copter 1")
    basin.request(basin.ridge)
    basin.agree(kinds=["engine"])
    assert basin.sends() == {}
    state = cast.admin.post("jurisdictions/", name="State", code="S")["id"]
    basin.agree(jurisdiction=state, expires_at=from_now(hours=1))
    assert basin.sends() == {}
    cast.admin.patch(f"jurisdictions/{cast.county}/", parent=state)
    assert basin.sends() == {"Copter 1": basin.ridge}
    basin.wait(hours=2)
    assert basin.sends() == {}


def test_a_unit_about_to_be_released_rests_and_then_goes(basin):
    basin.agree(is_automatic=True)
    arrival = {"resource": basin.unit("Copter 1"), "occurred_at": from_now(days=-12)}
    stay = basin.dispatch.post("check-ins/", incident=basin.mesa, **arrival)["id"]
    request = basin.request(basin.ridge, days=3)
    basin.request(basin.mesa)
    basin.dispatch.post("demobilizations/", check_in=stay, release_at=from_now(hours=1))
    assert "too few work days" in basin.recommend()["unmet"][0]["reason"]

    basin.dispatch.patch(f"resource-requests/{request}/", days=1)
    plan = basin.recommend()
    assert from_now(hours=9) < plan["assignments"][0]["arrives_at"] < from_now(hours=9.5)
    assert basin.approve(plan).status_code == 200
    [fill] = basin.fills(request, "committed")
    assert basin.get("fills", fill)["check_in"] is None

    [asked] = basin.admin.all("demobilization-approvals/")
    basin.chief.post(f"demobilization-approvals/{asked['id']}/approve/")
    basin.dispatch.post(f"check-ins/{stay}/release/")
    ordered = basin.get("check-ins", basin.get("fills", fill)["check_in"])
    assert (ordered["incident"], ordered["status"]) == (basin.ridge, "ordered")


def test_a_promise_is_given_up_if_the_unit_is_kept(basin):
    basin.agree(is_automatic=True)
    stay = basin.dispatch.post("check-ins/", incident=basin.mesa, resource=basin.unit("Copter 1"))
    basin.dispatch.post("demobilizations/", check_in=stay["id"], release_at=from_now(hours=1))
    request = basin.request(basin.ridge)
    basin.approve(basin.recommend())
    [asked] = basin.admin.all("demobilization-approvals/")
    basin.chief.post(f"demobilization-approvals/{asked['id']}/deny/", reason="It is flaring")
    assert basin.progress(request) == ("open", 0, 0, 0)


def test_approval_asks_each_agency_unless_its_aid_is_automatic(basin):
    basin.agree(is_automatic=True)
    basin.unit("Lent")
    basin.unit("Own", own=True)
    request = basin.request(basin.ridge, quantity=2)
    plan = basin.recommend()
    plan["assignments"][0]["travel_minutes"] = 600
    body = {"assignments": plan["assignments"], "cursor": plan["cursor"]}
    assert basin.planner.refused(f"{basin.address}allocate/", **body) == "forbidden"

    allocation = basin.approve(plan).json()
    assert basin.progress(request) == ("partly_filled", 1, 1, 0)
    assert basin.get("resource-requests", request)["approved_by"] == "chief"
    assert basin.get("fills", allocation["fills"][0])["arrives_at"] > from_now(hours=9.9)
    assert basin.recommend()["assignments"] == []


CHANGES = {
    "Copter 1 is committed.": lambda b, unit, request: b.dispatch.post(
        "check-ins/", incident=b.mesa, resource=unit
    ),
    "Copter 1 is out of service.": lambda b, unit, request: b.lender.patch(
        f"resources/{unit}/", is_in_service=False
    ),
    "Birch Fire can spare none": lambda b, unit, request: b.lender.post(
        "coverage-minimums/", agency=b.cast.other_agency, kind="helicopter", units=1
    ),
    "Creek no longer needs R-1": lambda b, unit, request: b.dispatch.post(
        f"resource-requests/{request}/cancel/"
    ),
    "Creek has changed R-1": lambda b, unit, request: b.dispatch.patch(
        f"resource-requests/{request}/", quantity=3
    ),
    "Ridge now needs R-1: 1 helicopter.": lambda b, unit, request: b.request(b.ridge),
    "Priorities have been updated.": lambda b, unit, request: b.chief.post(
        f"{b.address}set-priorities/", incidents=[b.mesa]
    ),
}


@pytest.mark.parametrize("said", CHANGES)
def test_a_stale_plan_is_refused_whole_and_says_what_changed(basin, said):
    basin.agree()
    unit, request = basin.unit("Copter 1"), basin.request(basin.creek)
    basin.unit("Dozer 1", kind="dozer")
    basin.request(basin.mesa, kind="dozer")
    plan = basin.recommend()
    CHANGES[said](basin, unit, request)
    problem = basin.approve(plan).json()
    assert (problem["code"], said in problem["detail"]) == ("plan_stale", True), problem
    assert basin.admin.all("fills/") == []


def test_news_that_could_not_change_the_plan_does_not_make_it_stale(basin):
    basin.agree()
    basin.unit("Copter 1")
    request = basin.request(basin.creek)
    plan = basin.recommend()
    basin.request(basin.ridge, kind="dozer")
    basin.chief.post(f"resource-requests/{request}/approve/")
    basin.dispatch.patch(f"resource-requests/{request}/", purpose="Bucket work")
    assert basin.approve(plan).status_code == 200


def test_an_edit_that_cannot_work_is_refused(basin):
    basin.agree()
    copter, dozer = basin.unit("Copter 1"), basin.unit("Dozer 1", kind="dozer")
    requests = [basin.request(basin.ridge), basin.request(basin.creek)]
    plan = basin.recommend()
    twice = [{"request": each, "resource": copter} for each in requests]
    assert "twice" in basin.approve(plan | {"assignments": twice}).json()["detail"]
    wrong = [{"request": requests[0], "resource": dozer}]
    assert basin.approve(plan | {"assignments": wrong}).json()["code"] == "plan_unworkable"
    assert basin.approve(plan | {"assignments": twice[1:]}).status_code == 200


def test_an_exercise_never_takes_a_unit_from_a_real_incident(basin):
    basin.agree()
    basin.unit("Copter 1")
    drill = basin.open("Drill", nature="exercise")
    basin.duty.post(f"{basin.address}add-incident/", incident=drill)
    basin.request(drill)
    basin.request(basin.mesa)
    assert basin.sends(f"ranking={drill}") == {"Copter 1": basin.mesa}


def test_only_the_staff_see_it(basin, cast):
    assert cast.commander.send("GET", f"{basin.address}recommendation/").status_code == 403
    assert basin.planner.get(f"{basin.address}recommendation/")["unmet"] == []


def at_mesa(basin, name):
    stay = basin.dispatch.post("check-ins/", incident=basin.mesa, resource=basin.unit(name))
    return f"check-ins/{stay['id']}/"


def test_a_surplus_unit_is_recommended_and_goes_when_it_is_released(basin):
    basin.agree()
    stay, request = at_mesa(basin, "Copter 1"), basin.request(basin.ridge)
    for change, is_free in [
        ({"release_hold": "Refueling"}, 0),
        ({}, 1),
        ({"surplus": False}, 0),
        ({}, 1),
    ]:
        basin.dispatch.post(f"{stay}declare-surplus/", **change)
        assert (len(basin.sends()), "resource_conflict" in basin.advisories()) == (
            is_free,
            not is_free,
        )

    [fill] = basin.approve(basin.recommend()).json()["fills"]
    assert basin.dispatch.refused(f"{stay}release/") == "area_approval_required"
    basin.lender.post(f"fills/{fill}/commit/")
    assert "surplus_unit_awaited" in basin.advisories(basin.mesa)
    basin.dispatch.post(f"{stay}release/")
    assert basin.progress(request) == ("filled", 0, 1, 0)
    assert basin.get("check-ins", basin.get("fills", fill)["check_in"])["incident"] == basin.ridge


def test_a_promise_is_given_up_if_a_surplus_unit_is_needed_again(basin):
    basin.agree(is_automatic=True)
    stay, request = at_mesa(basin, "Copter 1"), basin.request(basin.ridge)
    basin.dispatch.post(f"{stay}declare-surplus/")
    basin.approve(basin.recommend())
    basin.dispatch.post(f"{stay}declare-surplus/", surplus=False)
    assert basin.progress(request) == ("open", 0, 0, 0)
    assert "surplus_unit_awaited" not in basin.advisories(basin.mesa)


@pytest.mark.parametrize("how", ["released", "surplus", "planned", "repaired", "declined", "new"])
def test_a_newly_freed_unit_makes_a_plan_stale(basin, how):
    basin.agree()
    basin.chief.patch(basin.address, critical_kinds=[])
    basin.unit("Far", km=300)
    if how == "repaired":
        near = basin.unit("Near", is_in_service=False)
    elif how == "declined":
        asking = basin.request(basin.open("Butte"))
        fill = basin.admin.post("fills/", request=asking, resource=basin.unit("Near"))["id"]
    elif how != "new":
        stay = at_mesa(basin, "Near")
    basin.request(basin.ridge)
    plan = basin.recommend()
    {
        "released": lambda: basin.dispatch.post(f"{stay}release/"),
        "surplus": lambda: basin.dispatch.post(f"{stay}declare-surplus/"),
        "planned": lambda: basin.dispatch.post(
            "demobilizations/", check_in=id_in(stay), release_at=from_now(hours=1)
        ),
        "repaired": lambda: basin.lender.patch(f"resources/{near}/", is_in_service=True),
        "declined": lambda: basin.admin.post(f"fills/{fill}/decline/"),
        "new": lambda: basin.unit("Near"),
    }[how]()
    problem = basin.approve(plan).json()
    assert (problem["code"], problem["changes"]) == ("plan_stale", ["Near has become available."])
    assert basin.approve(basin.recommend()).status_code == 200


def test_a_unit_that_was_counted_or_cannot_go_does_not_make_a_plan_stale(basin):
    basin.agree()
    basin.chief.patch(basin.address, critical_kinds=[])
    basin.unit("Near", km=1, type=1)
    small, counted = at_mesa(basin, "Untyped"), basin.unit("Counted", km=200, type=1)
    basin.request(basin.ridge, type=1)
    plan = basin.recommend()
    basin.dispatch.post(f"{small}release/")
    basin.lender.patch(f"resources/{counted}/", personnel=3)
    stay = basin.dispatch.post("check-ins/", incident=basin.mesa, resource=counted)["id"]
    basin.dispatch.post(f"check-ins/{stay}/release/")
    assert basin.approve(plan).status_code == 200


def test_a_unit_that_has_not_been_home_keeps_its_work_days(basin):
    basin.agree()
    arrival = {"resource": basin.unit("Copter 1"), "occurred_at": from_now(days=-12)}
    stay = basin.dispatch.post("check-ins/", incident=basin.open("Butte"), **arrival)["id"]
    basin.dispatch.post(f"check-ins/{stay}/release/")
    basin.request(basin.ridge, days=3)
    assert "too few work days" in basin.recommend()["unmet"][0]["reason"]
