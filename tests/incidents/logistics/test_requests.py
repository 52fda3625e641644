import pytest

from tests.support.client import from_now


@pytest.fixture
def asked(basin, cast):
    """A request for three engines, of which Birch Fire has been asked for two."""
    request = basin.request(basin.ridge, kind="engine", type=3, quantity=3)
    basin.planner.post(f"resource-requests/{request}/ask/", agency=cast.other_agency, quantity=2)
    return request, *basin.fills(request)


def test_from_the_request_to_the_check_in_that_closes_it(basin, cast, asked):
    request, first, second = asked
    assert basin.get("resource-requests", request)["handled_by"] == f"area_command:{basin.id}"
    due = from_now(hours=1)
    sent = basin.lender.post(f"fills/{first}/commit/", name="Engine 71", arrives_at=due)
    order = basin.get("check-ins", sent["check_in"])
    assert (order["status"], order["order_number"], order["location"]) == (
        "ordered",
        "R-1",
        "Armory",
    )
    assert order["expected_at"] == sent["arrives_at"]
    basin.lender.post(f"fills/{second}/decline/", reason="We have our own fire")
    assert basin.progress(request) == ("partly_filled", 0, 1, 0)

    small = basin.unit("Brush 5", kind="engine", type=6, own=True)
    offer = basin.dispatch.post("fills/", request=request, resource=small)["id"]
    assert basin.dispatch.refused(f"fills/{offer}/accept/") == "area_approval_required"
    basin.planner.post(f"fills/{offer}/accept/")
    cast.add("check-ins", name="Engine 3", order_number="r-1")
    assert basin.progress(request) == ("filled", 0, 2, 1)
    cast.add("check-ins", resource=small)
    basin.lender.post(f"check-ins/{sent['check_in']}/arrive/")
    assert basin.progress(request) == ("closed", 0, 0, 3)


def test_an_agency_keeps_the_last_word(basin, cast, asked):
    request, first, second = asked
    assert basin.chief.refused(f"fills/{first}/commit/", name="Engine 71") == "forbidden"
    assert (
        cast.member.refused(f"fills/{first}/commit/", name="E 71", agreed_by="Them") == "forbidden"
    )
    sent = basin.chief.post(f"fills/{first}/commit/", name="Engine 71", agreed_by="Their chief")
    again = {"resource": sent["resource"]}
    assert basin.lender.refused(f"fills/{second}/commit/", **again) == "already_promised"
    small = {"resource": basin.unit("Brush 5", kind="engine", type=6)}
    assert basin.lender.refused(f"fills/{second}/commit/", **small) == "not_as_requested"
    basin.lender.post(f"fills/{second}/offer/", **small)
    basin.lender.post(f"fills/{first}/decline/", reason="Needed at home")
    assert basin.get("check-ins", sent["check_in"])["status"] == "released"
    assert basin.progress(request) == ("open", 0, 0, 0)


def test_an_agency_sees_the_incident_only_while_it_is_asked(basin, asked):
    for fill in asked[1:]:
        assert basin.lender.get(f"incidents/{basin.ridge}/")
        basin.lender.post(f"fills/{fill}/decline/")
    assert basin.lender.all("incidents/") == []


def test_no_more_are_asked_for_than_are_wanted(basin, cast, asked):
    address = f"resource-requests/{asked[0]}/"
    assert (
        basin.planner.refused(f"{address}ask/", agency=cast.agency, quantity=2)
        == "more_than_requested"
    )
    assert basin.dispatch.send("PATCH", address, {"quantity": 1}).status_code == 400


@pytest.mark.parametrize(("verb", "order"), [("unable", "ordered"), ("cancel", "released")])
def test_unable_lets_the_committed_come_and_canceling_turns_them_back(basin, asked, verb, order):
    request, first, second = asked
    sent = basin.lender.post(f"fills/{first}/commit/", name="Engine 71")
    who = basin.planner if verb == "unable" else basin.dispatch
    ended = who.post(f"resource-requests/{request}/{verb}/", reason="No more")
    assert (ended["outstanding"], ended["reason"]) == (0, "No more")
    assert basin.get("check-ins", sent["check_in"])["status"] == order
    assert basin.get("fills", second)["status"] == "cancelled"


def test_a_unit_that_is_turned_back_is_wanted_again(basin, cast, asked):
    sent = basin.lender.post(f"fills/{asked[1]}/commit/", name="Engine 71")
    cast.commander.post(f"check-ins/{sent['check_in']}/release/")
    assert basin.progress(asked[0]) == ("open", 1, 0, 0)


def test_it_goes_to_the_eoc_when_area_command_stands_down_and_then_up(basin, cast):
    address = f"resource-requests/{basin.request(basin.ridge)}/"
    basin.chief.post(f"{basin.address}stand-down/")
    now = basin.duty.get(address)
    assert (now["handled_by_name"], now["awaits_approval"]) == ("County EOC", False)
    assert basin.duty.refused(f"{address}escalate/") == "nobody_above"

    state = cast.admin.post("eocs/", name="State EOC")["id"]
    cast.admin.post("eoc-members/", eoc=state, person=basin.planner.person)
    cast.admin.post(f"eocs/{basin.eoc}/set-parent/", parent=state)
    assert cast.admin.refused(f"eocs/{state}/set-parent/", parent=basin.eoc) == "invalid"
    assert basin.planner.all("resource-requests/") == []
    basin.duty.post(f"{address}escalate/", reason="None in the county")
    assert len(basin.planner.get(f"eocs/{state}/recommendation/")["unmet"]) == 1
    assert basin.duty.refused(f"{address}ask/", agency=cast.other_agency) == "forbidden"
    basin.planner.post(f"{address}ask/", agency=cast.other_agency)


def test_with_nobody_above_an_incident_asks_for_itself(cast):
    address = cast.add("resource-requests", kind="boat")
    assert cast.commander.get(address)["handled_by"] == ""
    cast.commander.post(f"{address}ask/", agency_name="Harbor Patrol")
    cast.admin.post("eocs/", name="County EOC", jurisdictions=[cast.county])
    assert cast.commander.get(address)["handled_by_name"] == "County EOC"


def test_a_restricted_incidents_request_reaches_nobody(basin, cast, asked):
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime scene")
    assert basin.lender.all("fills/") == basin.recommend()["unmet"] == []
    ask = f"resource-requests/{asked[0]}/ask/"
    assert cast.commander.refused(ask, agency=cast.other_agency) == "incident_restricted"


def test_requests_follow_a_merge_and_end_with_the_incident(basin, asked):
    basin.request(basin.creek, kind="dozer")
    basin.lender.post(f"fills/{asked[1]}/commit/", name="Engine 71")
    basin.dispatch.post(f"incidents/{basin.ridge}/merge/", into=basin.creek)
    assert basin.get("resource-requests", asked[0])["number"] == 2
    assert basin.progress(asked[0]) == ("partly_filled", 1, 1, 0)
    basin.dispatch.post(f"incidents/{basin.creek}/close/")
    assert basin.progress(asked[0]) == ("cancelled", 0, 0, 0)


def test_an_order_number_closes_only_a_request_for_that_kind(basin):
    request = basin.request(basin.ridge, kind="dozer")
    here = {"incident": basin.ridge, "order_number": "R-1"}
    basin.dispatch.post("check-ins/", name="Engine 1", kind="engine", **here)
    assert basin.progress(request)[0] == "open"
    basin.dispatch.post("check-ins/", name="Dozer 1", kind="dozer", **here)
    assert basin.progress(request)[0] == "closed"


def asked_for_a_dozer(basin, **wanted):
    basin.agree()
    dozer = basin.unit("Dozer 1", kind="dozer")
    request = basin.request(basin.ridge, kind="dozer", **wanted)
    basin.approve(basin.recommend())
    return dozer, request, basin.fills(request)[0]


def test_restricting_frees_a_unit_whose_agency_could_no_longer_answer(basin, cast):
    _, _, fill = asked_for_a_dozer(basin)
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime scene")
    assert cast.commander.get(f"fills/{fill}/")["status"] == "cancelled"


def test_a_broken_unit_is_neither_committed_nor_recommended(basin):
    dozer, _, fill = asked_for_a_dozer(basin)
    basin.lender.patch(f"resources/{dozer}/", is_in_service=False)
    assert basin.lender.refused(f"fills/{fill}/commit/") == "resource_unavailable"

    basin.lender.post(f"fills/{fill}/decline/")
    other = basin.unit("Dozer 2", kind="dozer")
    stay = basin.dispatch.post("check-ins/", incident=basin.creek, resource=other)["id"]
    basin.dispatch.post("demobilizations/", check_in=stay, release_at=from_now(hours=1))
    basin.request(basin.mesa, kind="dozer")
    assert list(basin.sends()) == ["Dozer 2"]
    broken = {"status": "out_of_service", "out_for": "mechanical"}
    basin.dispatch.post(f"check-ins/{stay}/set-status/", **broken)
    assert basin.sends() == {}


def test_what_is_still_coming_for_an_unfilled_request_can_be_turned_back(basin):
    _, request, fill = asked_for_a_dozer(basin, quantity=2)
    basin.lender.post(f"fills/{fill}/commit/")
    basin.chief.post(f"resource-requests/{request}/unable/", reason="There are no more")
    basin.dispatch.post(f"resource-requests/{request}/cancel/")
    assert basin.progress(request) == ("cancelled", 0, 0, 0)
