"""What follows from striking an incident's entries, and what a strike must not get around."""

from datetime import timedelta

import pytest

from core.deadlines.sweep import sweep
from tests.support.cast import id_in
from tests.support.client import box, from_now
from tests.support.importing import load
from tests.support.planning import pages_of

WHY = {"reason": "A mistake"}


def strike(caller, address):
    return caller.post(f"{address}strike/", **WHY)


def refusal(caller, address):
    return caller.refused(f"{address}strike/", **WHY)


def first(cast, route):
    return f"{route}/{cast.commander.all(f'{route}/')[0]['id']}/"


@pytest.fixture
def unit(cast):
    return cast.add("check-ins", name="Engine 1", occurred_at=from_now(hours=-10))


def test_a_check_in_takes_its_parts_and_its_cost_with_it_after_closing(cast, unit):
    chief, here = cast.commander, f"incidents/{cast.incident}/"
    dispatcher = cast.admin.enroll("dispatcher", cast.agency, role="dispatcher")
    chief.post("rates/", scope=cast.incident, agency=cast.agency, unit_hour="100")
    chief.post("orders/", check_in=id_in(unit), task="Hold the road")
    span = {"starts_at": from_now(hours=-2), "ends_at": from_now(hours=-1)}
    chief.post("time-corrections/", check_in=id_in(unit), duty="work", reason="Travel", **span)
    chief.post(f"{here}close/", release_all=True)
    assert float(dispatcher.get(f"{here}costs/")["total"]) > 0

    strike(dispatcher, unit)

    assert float(dispatcher.get(f"{here}costs/")["total"]) == 0
    assert dispatcher.all("orders/") == dispatcher.all("time-corrections/") == []
    for form in ["201", "211", "214"]:
        assert "Engine 1" not in str(dispatcher.get(f"{here}forms/ics-{form}.json"))


def test_a_struck_unit_can_be_checked_in_again(cast, unit):
    strike(cast.commander, unit)
    assert cast.add("check-ins", name="Engine 1") != unit


def test_an_agency_that_only_a_struck_entry_brought_in_loses_access(cast):
    here = f"incidents/{cast.incident}/"
    unit = cast.add("check-ins", name="Engine 9", agency=cast.other_agency)
    assert cast.outsider.get(here)
    strike(cast.commander, unit)
    assert cast.outsider.send("GET", here).status_code == 404

    cast.add("participations", agency=cast.other_agency)
    strike(cast.commander, cast.add("check-ins", name="Engine 9", agency=cast.other_agency))
    assert cast.outsider.get(here)


def test_a_crew_strikes_its_own_check_in_only_until_command_uses_it(cast):
    own, used = (
        cast.member.post("check-ins/", incident=cast.incident, name=name)["id"]
        for name in ["Engine 2", "Engine 3"]
    )
    cast.commander.post("orders/", check_in=used, task="Hold the road")
    assert refusal(cast.member, f"check-ins/{used}/") == "forbidden"
    assert strike(cast.member, f"check-ins/{own}/")


def test_no_strike_gets_a_crew_out_of_a_mayday(cast, unit):
    chief = cast.commander
    chief.post("zone-entries/", check_in=id_in(unit))
    mayday = cast.add("emergencies", kind="mayday", check_in=id_in(unit))
    chief.post(f"{unit}report-missing/", missing=["Driver"])

    assert refusal(chief, unit) in {"in_hazard_zone", "not_accounted_for"}
    for route in ["zone-entries", "missing-persons", "roll-calls"]:
        assert refusal(chief, first(cast, route)) == "cannot_strike"
    assert refusal(chief, mayday) == "cannot_strike"


def test_a_wrong_answer_is_struck_and_the_unit_is_awaited_again(cast, unit):
    cast.add("check-ins", name="Engine 2")
    roll_call = cast.add("roll-calls")
    cast.commander.post(f"{roll_call}answer/", check_in=id_in(unit))

    strike(cast.commander, first(cast, "roll-call-answers"))

    assert cast.commander.get(roll_call)["unanswered"] == 2
    assert refusal(cast.commander, unit) == "not_accounted_for"


def test_a_mayday_that_names_a_struck_unit_still_goes_through(cast, unit):
    strike(cast.commander, unit)
    mayday = cast.add("emergencies", kind="mayday", check_in=id_in(unit))
    assert cast.commander.get(mayday)["check_in"] is None
    assert cast.commander.refused("orders/", check_in=id_in(unit), task="Go") == "struck"


def test_a_strike_needs_the_approval_that_a_release_needs(basin):
    unit = basin.dispatch.post(
        "check-ins/", incident=basin.ridge, name="Copter 1", kind="helicopter"
    )
    address = f"check-ins/{unit['id']}/"
    assert refusal(basin.dispatch, address) == basin.dispatch.refused(f"{address}release/")


def test_a_strike_leaves_no_gap_in_command(cast):
    own = first(cast, "commanders")
    assert refusal(cast.commander, own) == "one_command"
    partner = cast.unify()
    assert refusal(cast.commander, own) == "cannot_strike"

    strike(cast.outsider, partner)

    assert not cast.commander.get(first(cast, "commands"))["is_unified"]


def test_a_struck_appointment_gives_no_rights(cast):
    post = cast.add("appointments", position="finance_chief", person=cast.member.person)
    cast.add("claims", kind="damage", claimant="Orchard", description="A fence")
    assert cast.member.all("claims/")
    strike(cast.commander, post)
    assert cast.member.all("claims/") == []


def test_an_order_that_is_struck_frees_its_unit(cast, unit):
    order = cast.commander.post("orders/", check_in=id_in(unit), task="Vent", place="Roof")
    strike(cast.commander, f"orders/{order['id']}/")
    now = cast.commander.get(unit)
    assert (now["status"], now["task"], now["place"]) == ("available", "", "")


def test_a_request_counts_only_the_units_that_stand(cast):
    request = cast.add("resource-requests", kind="engine")
    unit = cast.add("check-ins", name="Engine 1", kind="engine", order_number="R-1")
    assert cast.commander.get(request)["status"] == "closed"
    assert refusal(cast.commander, request) == "in_use"

    strike(cast.commander, unit)

    now = cast.commander.get(request)
    assert (now["status"], now["arrived"], now["outstanding"]) == ("open", 0, 1)


def test_a_unit_that_was_credited_to_the_wrong_request_stays_uncredited(cast):
    request = cast.add("resource-requests", kind="engine")
    unit = cast.add("check-ins", name="Engine 1", kind="engine", order_number="r-1")
    strike(cast.commander, first(cast, "fills"))
    cast.commander.patch(unit, location="Staging")
    assert cast.commander.get(request)["arrived"] == 0


def test_a_number_is_not_issued_twice(cast):
    strike(cast.commander, cast.add("resource-requests", kind="engine"))
    assert cast.commander.get(cast.add("resource-requests", kind="dozer"))["number"] == 2


def test_clocks_and_warnings_stop(cast, clock):
    late = cast.add("resource-requests", kind="engine", needed_by=from_now(minutes=5))
    later = cast.add("resource-requests", kind="dozer", needed_by=from_now(hours=5))
    clock.shift(timedelta(hours=1))
    sweep()

    def concerning(route, status):
        found = cast.commander.all(f"{route}/?scope={cast.incident}&status={status}")
        return {each["about"].partition(":")[2] for each in found} & {id_in(late), id_in(later)}

    assert concerning("advisories", "open")
    assert concerning("deadlines", "pending")
    strike(cast.commander, late)
    strike(cast.commander, later)
    assert concerning("advisories", "open") == concerning("deadlines", "pending") == set()
    review = cast.commander.send("GET", f"incidents/{cast.incident}/after-action.pdf")
    assert "R-1" not in " ".join(pages_of(review.content))


def test_the_figures_go_back_to_the_report_before(cast):
    cast.add("situation-reports", acres=50)
    wrong = cast.add("situation-reports", acres=5000)
    cast.add("appointments", position="situation_unit_leader", person=cast.member.person)
    assert refusal(cast.member, wrong) == "forbidden"

    strike(cast.commander, wrong)

    release = cast.add("releases", title="Update", body="It is {{acres}} acres.")
    assert cast.commander.get(release)["body"] == "It is 50 acres."
    [row] = cast.admin.get("picture/")["incidents"]
    assert row["situation_report"]["acres"] == 50


def test_the_jurisdictions_follow_a_struck_perimeter(cast):
    far = cast.admin.post("jurisdictions/", name="Far County", code="F", boundary=box(5, 5, 6, 6))
    perimeter = cast.add("perimeters", geometry=box(5.1, 5.1, 5.2, 5.2))
    assert far["id"] in cast.commander.get(f"incidents/{cast.incident}/")["jurisdictions"]
    strike(cast.commander, perimeter)
    assert cast.commander.get(f"incidents/{cast.incident}/")["jurisdictions"] == [cast.county]


def test_a_period_takes_what_was_scheduled_because_of_it(cast):
    past = cast.add("operational-periods", starts_at=from_now(days=-31), ends_at=from_now(days=-30))
    period = cast.add("operational-periods", ends_at=from_now(hours=12))
    cast.commander.post("action-plans/", operational_period=id_in(period))
    assert cast.commander.all("meetings/")

    strike(cast.commander, past)
    assert [each["number"] for each in cast.commander.all("operational-periods/")] == [1, 2]

    strike(cast.commander, period)
    for route in ["operational-periods", "meetings", "action-plans"]:
        assert cast.commander.all(f"{route}/") == []


def test_the_summary_of_an_ended_period_is_corrected(cast, clock):
    period = cast.add("operational-periods", ends_at=from_now(hours=1))
    hazard = cast.add("hazards", description="Wires down")
    clock.shift(timedelta(hours=2))
    sweep()
    assert "Wires down" in cast.commander.get(period)["summary"]
    strike(cast.commander, hazard)
    assert "Wires down" not in cast.commander.get(period)["summary"]


def test_a_draft_plan_follows_and_an_approved_plan_never_changes(cast, unit):
    chief = cast.commander
    cast.add("objective-sets", objectives=[{"text": "Hold the road"}])
    period = cast.add("operational-periods", ends_at=from_now(hours=12))
    plan = chief.post("action-plans/", operational_period=id_in(period))["id"]
    group = cast.add("elements", position="group_supervisor", name="Water")
    spare = cast.add("check-ins", name="Engine 2")
    units = [id_in(unit), id_in(spare)]
    work = chief.post("work-assignments/", action_plan=plan, element=id_in(group), units=units)
    work, version = f"work-assignments/{work['id']}/", chief.get(f"action-plans/{plan}/")["version"]

    strike(chief, spare)
    assert chief.get(work)["units"] == [id_in(unit)]
    assert chief.get(f"action-plans/{plan}/")["version"] == version + 1

    chief.post(f"action-plans/{plan}/approve/", version=version + 1, comment="As it is")
    for address in [group, period]:
        assert refusal(chief, address) == "cannot_strike"
    strike(chief, unit)
    printed = chief.get(f"incidents/{cast.incident}/forms/ics-204.json?action_plan={plan}")
    assert "Engine 1" in str(printed)
    assert chief.get(f"action-plans/{plan}/")["version"] == version + 1
    assert refusal(chief, work) == "plan_frozen"


def test_an_import_does_not_bring_back_what_was_struck(cast):
    at = "2025-01-07T10:00:00Z"
    fires = f"id,name,agency,as_of,acres\nF1,Mesa,Alder,{at},5000\n"
    units = f"incident,name,checked_in_at\nRidge,Engine 7,{at}\n"
    for kind, sheet, route in [
        ("incidents", fires, "situation-reports"),
        ("check-ins", units, "check-ins"),
    ]:
        load(kind, sheet)
        strike(cast.admin, first(cast, route))

        assert "was struck" in str(load(kind, sheet).warnings)
        assert cast.admin.all(f"{route}/") == []
        load(kind, sheet.replace("T10", "T11"))
        assert len(cast.admin.all(f"{route}/")) == 1


def test_the_last_commander_still_strikes_after_closing(cast):
    entries = [
        cast.add("hazards", description="Wires down"),
        cast.add("resource-requests", kind="engine"),
        cast.add("representatives", agency_name="Gas Utility", name="Duty engineer"),
        cast.add("appointments", position="safety_officer", name="Safety captain"),
        cast.add("operational-periods", ends_at=from_now(hours=12)),
    ]
    cast.commander.post(f"incidents/{cast.incident}/close/")
    for entry in entries:
        assert refusal(cast.member, entry) == "forbidden"
        strike(cast.commander, entry)


def test_a_commander_strikes_a_partner_only_if_they_have_no_account(cast):
    partner = cast.unify()
    assert refusal(cast.commander, partner) == "forbidden"
    cast.commander.post(f"{partner}leave/", reason="Gone home", is_unreachable=True)
    assert refusal(cast.commander, partner) == "cannot_strike"

    strike(cast.commander, cast.add("commanders", name="Typo", agency=cast.other_agency))


def test_a_later_check_in_stops_counting_the_days_of_a_struck_one(cast):
    wrong = cast.add("check-ins", name="Engine 1", occurred_at=from_now(days=-365))
    creek = cast.commander.post("incidents/", name="Creek", agency=cast.agency)["id"]
    moved = cast.commander.post(f"{wrong}move/", incident=creek)
    assert "assignment_limit" in cast.commander.advisories(creek)

    strike(cast.commander, wrong)

    now = cast.commander.get(f"check-ins/{moved['id']}/")
    assert (now["works_until"], now["working_since"]) == (None, now["checked_in_at"])
    assert "assignment_limit" not in cast.commander.advisories(creek)
