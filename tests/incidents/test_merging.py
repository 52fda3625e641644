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
