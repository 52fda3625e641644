import pytest

from tests.support.client import from_now


def test_a_duplicate_is_merged_and_nothing_is_lost(start, cast):
    true, duplicate = start(), start(location="12 Mill Road", command=False)
    duplicate.do("establish-command", cast.member)
    true.element("division_supervisor", "A")
    true.add("patients", tag="1", category="minor")
    division = duplicate.element("division_supervisor", "A", leader_name="Captain 7")
    unit = duplicate.unit("Engine 70", agency=cast.other_agency, element=division)
    order = duplicate.order(unit, "Attack", is_read_back=False)
    duplicate.dispatch.post("demobilizations/", check_in=unit, release_at=from_now(hours=3))
    duplicate.enter(unit)
    release = duplicate.add("releases", cast.member, title="Roads", body="Shut.")
    duplicate.act("releases", release, "approve", cast.member, version=1)
    moved = {
        "check-ins": unit,
        "orders": order,
        "releases": release,
        "log-entries": duplicate.add("log-entries", text="Wind shift"),
        "hazards": duplicate.add("hazards", description="Wires down"),
        "patients": duplicate.add("patients", tag="1", category="immediate"),
        "situation-reports": duplicate.add("situation-reports", acres=3),
        "representatives": duplicate.add("representatives", agency_name="Gas", name="Engineer"),
    }
    before = duplicate.get("check-ins", unit)

    assert duplicate.do("merge", into=true.id)["location"] == "12 Mill Road"

    assert {true.get(route, record)["incident"] for route, record in moved.items()} == {true.id}
    after = cast.outsider.get(f"check-ins/{unit}/")
    assert (after["checked_in_at"], after["task"]) == (before["checked_in_at"], "Attack")
    [element] = true.board["elements"]
    assert after["element"] == element["id"] == true.board["appointments"][0]["element"]
    assert len(true.all("patients")) == 2
    assert true.get("releases", release)["awaiting"] == [true.commander["id"]]
    assert true.get("incidents", duplicate.id)["merged_into"] == true.id
    assert cast.admin.all(f"deadlines/?scope={duplicate.id}&status=pending") == []
    true.wait(150)
    assert {"order_unacknowledged", "par_due"} <= true.advisories.keys()
    assert (duplicate.advisories, true.all("demobilizations")[0]["status"]) == ({}, "open")

    assert duplicate.refuses("reopen", reason="Oops") == "merged"
    late = duplicate.add("log-entries", text="Queued on a phone")
    assert true.get("log-entries", late)["incident"] == true.id


def test_command_carries_over_to_an_incident_that_has_none(start, cast):
    true, duplicate = start(command=False), start()
    duplicate.do("merge", into=true.id)
    assert true.commander["person"] == cast.commander.person


@pytest.mark.parametrize("difference", [{"nature": "exercise"}, {"is_restricted": True}])
def test_unlike_incidents_are_not_merged(start, difference):
    assert start(**difference).refuses("merge", into=start().id) == "cannot_merge"


def test_numbers_come_from_the_database_and_a_merge_frees_none(start):
    first, second = start(), start()
    second.do("merge", into=first.id)
    numbers = [first.get("incidents", each.id)["number"] for each in (first, second, start())]
    assert [int(number[-6:]) for number in numbers] == [2, 3, 4]


def test_the_duplicates_word_does_not_speak_for_the_whole(start):
    true, duplicate = start(), start()
    true.add("situation-reports", people_threatened=1000)
    duplicate.add("situation-reports", acres=5)
    division = duplicate.element("division_supervisor", "2")
    duplicate.add("benchmarks", kind="under_control", element=division)
    duplicate.act("elements", division, "end")
    duplicate.do("merge", into=true.id)
    assert true.all("situation-reports")[0]["people_threatened"] == 1000
    assert [each["element"] for each in true.all("benchmarks")] == [division]


def seats(fire):
    return [each["name"] for each in fire.board["commanders"]]


def posts(fire):
    return {each["name"]: each["capacity"] for each in fire.board["appointments"]}


@pytest.mark.parametrize("has_command", [True, False])
def test_a_unified_command_keeps_its_second_commander(start, cast, has_command):
    true, duplicate = start(command=has_command), start()
    duplicate.add("participations", agency=cast.other_agency, role="jurisdictional")
    seat = duplicate.add("commanders", person=cast.outsider.person)
    cast.outsider.post("recorders/", commander=seat, account=cast.member.account)
    duplicate.dispatch.patch(f"commands/{duplicate.command}/", is_life_hazard=True)

    duplicate.do("merge", into=true.id)

    assert (seats(true), posts(true)) == (["commander", "outsider"], {})
    assert true.board["command"]["is_unified"]
    assert true.board["command"]["is_life_hazard"]
    assert [each["account"] for each in true.all("recorders")] == [cast.member.account]
    assert {each["role"] for each in true.all("participations")} == {"jurisdictional"}


@pytest.mark.parametrize("second", ["member", "outsider"])
def test_a_commander_with_no_seat_to_take_becomes_a_deputy(start, cast, second):
    true, duplicate = start(), start(command=False)
    duplicate.do("establish-command", person=getattr(cast, second).person)
    duplicate.do("merge", into=true.id)
    assert (seats(true), posts(true)) == (["commander"], {second: "deputy"})


@pytest.mark.parametrize("has_authority", [True, False])
def test_a_neighbor_who_opened_the_duplicate_shares_command_only_with_authority(
    start, cast, has_authority
):
    for agency in [cast.agency, cast.other_agency][: 1 + has_authority]:
        cast.admin.post("authorities/", agency=agency, jurisdiction=cast.county)
    true = start(latitude=0.5, longitude=0.5)
    theirs = cast.outsider.post("incidents/", name="Smoke", agency=cast.other_agency)["id"]
    cast.outsider.post(f"incidents/{theirs}/establish-command/")
    cast.admin.post(f"incidents/{theirs}/merge/", into=true.id)
    assert "outsider" in (seats(true) if has_authority else posts(true))


def test_a_merge_gives_no_post_that_the_caller_could_not_give(start, cast):
    true = start()
    true.add("appointments", position="situation_unit_leader", person=cast.outsider.person)
    theirs = cast.outsider.post("incidents/", name="Mine", agency=cast.other_agency)["id"]
    cast.outsider.post(f"incidents/{theirs}/establish-command/")
    aide = {"incident": theirs, "position": "command_aide", "person": cast.outsider.person}
    cast.outsider.post("appointments/", **aide)
    cast.outsider.post(f"incidents/{theirs}/merge/", into=true.id)
    assert (seats(true), len(true.board["appointments"])) == (["commander"], 1)


def test_a_commander_whom_the_caller_cannot_place_is_counted_and_named(start, cast):
    true = start()
    true.add("appointments", position="situation_unit_leader", person=cast.outsider.person)
    theirs = cast.outsider.post("incidents/", name="Mine", agency=cast.other_agency)["id"]
    cast.outsider.post(f"incidents/{theirs}/establish-command/", name="Lee")
    cast.outsider.post(f"incidents/{theirs}/merge/", into=true.id)
    [stay] = true.board["check_ins"]
    assert "Lee had command of Mine" in true.advisories["commander_without_post"]
    true.add("appointments", position="division_supervisor", person=stay["person"])
    assert "commander_without_post" not in true.advisories


def test_everyone_with_a_post_keeps_one(start):
    true, duplicate = start(), start()
    for fire, prefix in [(true, "First"), (duplicate, "Second")]:
        fire.add("appointments", position="safety_officer", name=f"{prefix} safety")
        fire.add("appointments", position="operations_chief", name=f"{prefix} chief")
        fire.add("appointments", position="liaison_officer", name="Both")
    duplicate.add("appointments", position="safety_officer", name="Helper", capacity="assistant")
    duplicate.element("staging_manager", latitude=0.4, longitude=0.6)
    duplicate.do("merge", into=true.id)
    assert posts(true) == {
        **dict.fromkeys(["First safety", "First chief", "Both"], "holder"),
        **dict.fromkeys(["Second safety", "Helper"], "assistant"),
        "Second chief": "deputy",
    }
    assert [each["latitude"] for each in true.all("elements", "level=facility")] == [0.4]


def test_each_unit_counts_toward_its_own_request_despite_two_r_1s(start, cast):
    true, duplicate = start(), start()
    ours = true.add("resource-requests", kind="engine", quantity=5)
    theirs = duplicate.add("resource-requests", kind="engine", quantity=5)
    duplicate.act("resource-requests", theirs, "ask", agency=cast.other_agency, quantity=1)
    true.do("order-resource", name="Engine 1", order_number="R-1")
    unrelated = true.do("order-resource", name="Dozer 1", kind="dozer", order_number="R-2")["id"]
    duplicate.add("resource-requests", kind="dozer")
    expected = duplicate.do("order-resource", name="Engine 3", order_number="r-1")["id"]
    duplicate.do("order-resource", name="Engine 4", order_number="R-1")
    stray = duplicate.unit("Engine 5", order_number="R-3")

    duplicate.do("merge", into=true.id)

    for unit in [expected, unrelated]:
        true.act("check-ins", unit, "arrive")
    for name in ["Engine 1", "Engine 4"]:
        true.unit(name, order_number="R-1")
    true.unit("Engine 70", agency=cast.other_agency, order_number="R-1")
    credited = {each["name"]: each["request"] for each in true.all("fills")}
    assert credited == {"Engine 1": ours} | dict.fromkeys(
        ["Engine 3", "Engine 4", "Engine 70"], theirs
    )
    moved = true.get("resource-requests", theirs)
    assert (moved["number"], moved["former_number"], moved["arrived"]) == (3, 1, 3)
    numbers = {each["name"]: each["order_number"] for each in true.all("check-ins")}
    assert {numbers[name] for name in ["Engine 3", "Engine 4", "Engine 70"]} == {"R-3"}
    assert true.get("check-ins", stray)["order_number"].startswith("R-3/")


def test_agencies_keep_their_details_and_nobody_is_listed_twice(start, cast):
    true, duplicate = start(), start(kind="hazmat", complexity=3)
    due = {"status": "expected", "expected_at": from_now(hours=2), "notes": "Two trucks"}
    water = duplicate.get("participations", duplicate.add("participations", agency_name="W", **due))
    for fire, details in [(true, {}), (duplicate, {"phone": "555-0100", "has_authority": True})]:
        fire.add("representatives", person=cast.outsider.person, **details)
        fire.add("representatives", agency_name="Gas", name="Engineer", **details)

    merged = duplicate.do("merge", into=true.id)

    assert (merged["kind"], merged["complexity"]) == ("hazmat", 3)
    [carried] = true.all("participations", "status=expected&role=assisting")
    assert (carried["notes"], carried["expected_at"]) == ("Two trucks", water["expected_at"])
    present = true.all("representatives", "status=present")
    assert [(each["phone"], each["has_authority"]) for each in present] == [("555-0100", True)] * 2


def test_warnings_move_with_their_records(start):
    true, duplicate = start(), start()
    duplicate.add("resource-requests", kind="engine", needed_by=from_now(minutes=5))
    gas = {"agency_name": "Gas", "name": "Day", "has_authority": True}
    duplicate.add("representatives", relief_due_at=from_now(minutes=5), **gas)
    duplicate.wait(6)
    duplicate.do("merge", into=true.id)
    assert (duplicate.advisories, true.advisories.keys()) == ({}, {"request_overdue", "relief_due"})
