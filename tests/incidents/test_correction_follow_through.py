"""A correction also undoes what the mistake caused."""

import pytest

from tests.support.cast import id_in
from tests.support.client import from_now

WHY = {"reason": "A mistake"}


def part_of(cast, agency):
    return next((p for p in cast.admin.all("participations/") if p["agency"] == agency), None)


def test_an_agency_that_a_wrong_amendment_brought_in_leaves_with_the_next(cast):
    chief, unit = cast.commander, cast.add("check-ins", name="Engine 1")
    chief.post(f"{unit}amend/", agency_name="Brich Fire", **WHY)
    chief.post(f"{unit}amend/", agency=cast.other_agency, **WHY)
    chief.post(f"{unit}amend/", checked_in_at=from_now(hours=-1), **WHY)
    chief.post(f"{unit}amend/", agency=cast.agency, **WHY)

    assert [each["agency"] for each in chief.all("participations/")] == [cast.agency]
    assert cast.outsider.all("incidents/") == chief.all("agencies/?search=Brich") == []
    assert [each["agency"] for each in cast.admin.all("resources/")] == [cast.agency]


def test_an_agency_arrives_with_the_first_unit_that_stands(cast):
    chief, birch = cast.commander, cast.other_agency
    cast.add("participations", agency=birch, status="expected")
    early = cast.add("check-ins", name="Engine 1", agency=birch, occurred_at=from_now(hours=-5))
    late = cast.add("check-ins", name="Engine 2", agency=birch)

    chief.post(f"{early}strike/", **WHY)
    assert part_of(cast, birch)["checked_in_at"] == chief.get(late)["checked_in_at"]
    chief.post(f"{late}strike/", **WHY)
    part = part_of(cast, birch)
    assert (part["status"], part["checked_in_at"]) == ("expected", None)
    assert cast.admin.all("resources/") == []


def test_an_agency_that_checked_in_by_itself_stays(cast):
    cast.add("participations", agency=cast.other_agency)
    unit = cast.add("check-ins", name="Engine 1", agency=cast.other_agency)
    cast.commander.post(f"{unit}strike/", **WHY)
    assert part_of(cast, cast.other_agency)["status"] == "present"


def test_a_unit_that_its_agency_has_edited_stays_in_the_inventory(cast):
    unit = cast.add("check-ins", name="Engine 1")
    resource = f"resources/{cast.commander.get(unit)['resource']}/"
    cast.admin.patch(resource, personnel=4)
    cast.commander.post(f"{unit}strike/", **WHY)
    assert cast.admin.get(resource)["is_in_service"]


def test_a_mistyped_leader_and_kind_are_left_nowhere(cast):
    unit = cast.add("check-ins", name="Unit 1", kind="engine", crew=["Smyth", "Lee"])
    fixed = cast.commander.post(f"{unit}amend/", leader="Smith", kind="dozer", **WHY)
    assert [each["name"] for each in fixed["crew"]] == ["Smith", "Lee"]
    assert cast.admin.get(f"resources/{fixed['resource']}/")["kind"] == "dozer"
    swapped = cast.commander.post(f"{unit}amend/", leader="Lee", **WHY)
    assert [each["name"] for each in swapped["crew"]] == ["Lee", "Smith"]


def test_command_corrects_a_name_that_it_typed(cast):
    chief, post = cast.commander, cast.add("appointments", position="safety_officer", name="Jon Do")
    cast.add("appointments", position="liaison_officer", name="Jon Do")
    chief.post(f"{post}amend/", name="John Doe", **WHY)

    assert {each["name"] for each in chief.all("appointments/")} == {"John Doe"}
    assert "Jon Do" not in str(chief.get(f"incidents/{cast.incident}/forms/ics-201.json"))
    assert cast.admin.all("people/?search=Jon") == []


def test_a_corrected_name_hands_over_no_position_and_renames_nobody_on_a_roster(cast):
    chief, member = cast.commander, cast.admin.get(f"people/{cast.member.person}/")["name"]
    typed = cast.add("appointments", position="safety_officer", name="Jon Do")
    known = cast.add("appointments", position="liaison_officer", person=cast.member.person)
    assert chief.refused(f"{typed}amend/", name=member, **WHY) == "already_exists"
    assert chief.refused(f"{known}amend/", name="Someone Else", **WHY) == "conflict"


def test_an_initial_reports_unit_and_commander_are_corrected(cast):
    admin = cast.admin
    oak = admin.post("incidents/", name="Oak", agency=cast.agency)["id"]
    report = admin.post("initial-reports/", incident=oak, unit="Engin 8", name="Capt Browne")
    admin.post(f"initial-reports/{report['id']}/amend/", unit="Engine 8", **WHY)
    [commander] = admin.all(f"commanders/?incident={oak}")
    admin.post(f"commanders/{commander['id']}/amend/", name="Capt Brown", **WHY)

    board = str(admin.get(f"incidents/{oak}/board/"))
    assert "Engin 8" not in board
    assert "Browne" not in board


@pytest.mark.parametrize("has_left", [False, True])
def test_striking_an_appointment_restores_whom_it_relieved(cast, has_left):
    chief, person = cast.commander, cast.member.person
    arrival = cast.add("check-ins", person=person)
    post = cast.add("appointments", position="safety_officer", person=person)
    mistake = cast.add("appointments", position="safety_officer", name="Jo", relieve_holder=True)
    if has_left:
        chief.post(f"{arrival}release/")
    chief.post(f"{mistake}strike/", **WHY)
    assert bool(chief.get(post)["ended_at"]) == has_left


def test_after_closing_an_ordinary_member_cannot_rewrite_the_record(cast):
    here, member = f"incidents/{cast.incident}/", cast.member
    unit, report = cast.add("check-ins", name="Engine 1"), cast.add("situation-reports", acres=5)
    cast.commander.post(f"{here}close/", release_all=True)

    for address in [unit, report, here]:
        assert member.refused(f"{address}strike/", **WHY) == "forbidden"
    assert member.refused(f"{unit}amend/", checked_in_at=from_now(days=-9), **WHY) == "forbidden"
    assert member.refused(f"{here}amend/", nature="exercise", **WHY) == "forbidden"
    for address in [unit, report, here]:
        cast.commander.post(f"{address}strike/", **WHY)


def test_an_edit_of_what_only_an_amendment_changes_says_so(cast):
    unit = cast.add("check-ins", name="Engine 1")
    problem = cast.commander.send("PATCH", unit, {"checked_in_at": from_now(hours=-1)}).json()
    assert (problem["code"], problem["field"]) == ("unknown_field", "checked_in_at")
    assert "amend/" in problem["next_step"]


def test_a_period_moved_past_its_end_is_refused_for_that(cast):
    period = id_in(cast.add("operational-periods", ends_at=from_now(hours=12)))
    late = {"starts_at": from_now(days=3), **WHY}
    reply = cast.commander.send("POST", f"operational-periods/{period}/amend/", late)
    assert reply.json()["field"] == "ends_at"
