from tests.support.client import from_now

DAY = 24 * 60


def plan_release(fire, unit, hours=2, by=None, **details):
    plan = {"check_in": unit, "release_at": from_now(hours=hours), **details}
    return (by or fire.dispatch).post("demobilizations/", **plan)["id"]


def rest(fire, unit):
    fire.act("check-ins", unit, "set-status", status="out_of_service", out_for="rest")


def test_the_proposed_order_gives_its_reasons(start, cast):
    fire = start()
    units = {
        "held": fire.unit("Engine 1"),
        "own": fire.unit("Engine 2"),
        "dear": fire.unit("Dozer 1", kind="dozer"),
        "lent": fire.unit("Engine 70", agency=cast.other_agency),
        "missed": fire.unit("Truck 70", kind="truck", agency=cast.other_agency),
        "spent": fire.unit("Engine 3", works_until=from_now(days=1)),
    }
    fire.unit("Engine 4")
    cast.admin.post("coverage-minimums/", agency=cast.other_agency, kind="truck", units=1)
    cast.admin.post("rates/", scope=cast.agency, kind="dozer", unit_hour="200")
    for why, unit in units.items():
        hold = "Hose is still laid" if why == "held" else ""
        fire.act("check-ins", unit, "declare-surplus", release_hold=hold)

    order = fire.dispatch.get(f"incidents/{fire.id}/release-order/")["units"]
    assert [each["check_in"] for each in order] == list(units.values())[::-1]
    assert [each["reasons"][0] for each in order[:4]] == [
        "It has 0 full work days left",
        "Birch Fire is below minimum coverage",
        "It is mutual aid",
        "It costs $200.00 an hour",
    ]
    assert order[-1]["holds"] == ["Hose is still laid"]
    assert "$" not in str(cast.member.get(f"incidents/{fire.id}/release-order/"))


def test_a_crew_goes_from_an_approved_plan_to_home(start, cast):
    fire, clerk = start(), cast.member
    fire.add("appointments", position="demobilization_unit_leader", person=clerk.person)
    unit = fire.unit("Engine 1")
    plan = plan_release(fire, unit, by=clerk, required_sign_offs=[])

    def step(verb, by=clerk, **body):
        return by.send("POST", f"demobilizations/{plan}/{verb}/", body).json()

    assert step("depart")["code"] == "release_not_authorised"
    assert step("approve")["code"] == "forbidden"
    step("approve", cast.commander)
    assert step("notify")["notified"] == "Alder Fire"
    moved = clerk.patch(f"demobilizations/{plan}/", release_at=from_now(hours=1))
    assert (moved["approved_at"], moved["notified_at"]) == (None, None)
    step("approve", cast.commander)
    assert step("depart", arrives_at=from_now(hours=3))["status"] == "completed"
    assert fire.get("check-ins", unit)["status"] == "travelling"
    fire.act("check-ins", unit, "set-status", status="home")
    fire.wait(DAY)
    assert fire.advisories == {}


def test_checkout_incomplete(start, cast):
    fire = start()
    fire.add("appointments", position="supply_unit_leader", person=cast.member.person)
    fire.add("appointments", position="time_unit_leader", name="Timekeeper")
    unit, other = fire.units(2)
    plan, hurried = plan_release(fire, unit), plan_release(fire, other)
    sign = ("demobilizations", plan, "sign-off", cast.member)
    fire.act(*sign, position="supply_unit_leader")
    assert fire.refuses_to(*sign, position="time_unit_leader") == "forbidden"
    assert fire.refuses_to("demobilizations", plan, "depart") == "checkout_incomplete"
    assert fire.refuses_to("check-ins", unit, "release") == "checkout_incomplete"
    fire.act("demobilizations", plan, "sign-off", position="time_unit_leader")
    fire.act("demobilizations", plan, "depart")

    assert (
        fire.refuses_to("demobilizations", hurried, "waive", cast.member, reason="Go")
        == "forbidden"
    )
    fire.act("demobilizations", hurried, "waive", reason="Their own town is burning")
    fire.act("demobilizations", hurried, "depart")


def test_demob_overdue(start):
    fire = start()
    unit = fire.unit("Engine 1")
    plan = plan_release(fire, unit)
    fire.wait(119)
    assert "demob_overdue" not in fire.advisories
    fire.wait(2)
    assert fire.advisories["demob_overdue"].startswith("Engine 1 was due for release")
    fire.wait(120)
    assert fire.advisories["demob_overdue"].startswith("STILL NO REPORT")
    # A timer opens the check-out, and never says that a crew has left.
    assert fire.get("demobilizations", plan)["status"] == "open"
    assert fire.get("check-ins", unit)["released_at"] is None

    fire.act("demobilizations", plan, "depart", arrives_at=from_now(hours=1))
    assert "demob_overdue" not in fire.advisories
    fire.wait(61)
    assert fire.advisories["demob_overdue"].startswith("Engine 1 was due home")
    fire.act("check-ins", unit, "set-status", status="home")
    assert "demob_overdue" not in fire.advisories


def test_changing_or_canceling_a_plan_cancels_its_deadlines(start):
    fire = start()
    moved, dropped = (plan_release(fire, unit) for unit in fire.units(2))
    fire.dispatch.patch(f"demobilizations/{moved}/", release_at=from_now(hours=7))
    fire.act("demobilizations", dropped, "cancel")
    fire.wait(5 * 60)
    assert [each["status"] for each in fire.all("demobilizations")] == ["cancelled", "scheduled"]
    assert "demob_overdue" not in fire.advisories


def test_assignment_limit(start):
    fire = start()
    unit = fire.unit("Engine 1")
    fire.wait(11 * DAY)
    assert "assignment_limit" not in fire.advisories
    fire.wait(DAY + 1)
    assert fire.advisories["assignment_limit"].startswith("The last work day is near for Engine 1")
    plan_release(fire, unit, hours=40)
    assert "assignment_limit" not in fire.advisories


def test_work_rest(start):
    fire = start()
    hasty, rested = fire.units(2)
    fire.wait(12 * 60)
    for unit in (hasty, rested):
        rest(fire, unit)
    fire.wait(4 * 60)
    fire.act("check-ins", hasty, "set-status", status="available")
    assert (
        fire.advisories["work_rest"]
        == "Engine 1 went back to work 2.0 hours short of its required rest."
    )
    fire.act("check-ins", hasty, "release")
    fire.wait(2 * 60 + 1)
    fire.act("check-ins", rested, "set-status", status="available")
    assert "work_rest" not in fire.advisories


def test_rest_is_checked_before_the_drive_home(start, cast):
    fire = start()
    plan = plan_release(fire, fire.unit("Engine 1"), hours=16)
    fire.wait(15 * 60 + 1)
    assert fire.advisories["work_rest"].startswith(
        "Engine 1 is scheduled to drive, but has no rest"
    )
    fire.act("demobilizations", plan, "depart")
    [left] = [each for each in cast.admin.all("events/") if each["type"] == "check_in.released"]
    assert "no rest recorded in 15 hours" in left["summary"]


def test_a_unit_that_is_reassigned_takes_its_days_with_it(start):
    here, there = start(), start()
    unit = here.unit("Engine 1", works_until=from_now(days=5))
    plan = plan_release(here, unit, reassign_to=there.id)
    here.act("demobilizations", plan, "depart", arrives_at=from_now(hours=2))
    [ordered] = there.all("check-ins")
    assert (ordered["status"], ordered["name"]) == ("ordered", "Engine 1")
    assert ordered["works_until"] == here.get("check-ins", unit)["works_until"]


def test_area_command_approves_before_anyone_is_told_or_leaves(basin):
    unit = basin.dispatch.post("check-ins/", incident=basin.ridge, name="Engine 1")["id"]
    plan = basin.dispatch.post("demobilizations/", check_in=unit, release_at=from_now(hours=2))
    for verb in ["notify", "depart"]:
        assert basin.dispatch.refused(f"demobilizations/{plan['id']}/{verb}/") == (
            "area_approval_required"
        )
    [asked] = basin.chief.all("demobilization-approvals/")
    basin.chief.post(f"demobilization-approvals/{asked['id']}/approve/")
    assert basin.dispatch.post(f"demobilizations/{plan['id']}/depart/")["status"] == "completed"


def test_a_plain_release_does_not_pass_for_a_reassignment(start):
    fire, other = start(), start(command=False)
    unit = fire.unit("Engine 1")
    planned = {"check_in": unit, "release_at": from_now(hours=1), "reassign_to": other.id}
    plan = fire.dispatch.post("demobilizations/", **planned)["id"]
    fire.act("check-ins", unit, "release")
    assert fire.get("demobilizations", plan)["status"] == "cancelled"


def test_remarks_are_kept_and_an_arrival_time_can_follow_the_departure(start):
    fire = start()
    planned = {"check_in": fire.unit("Engine 1"), "release_at": from_now(hours=1)}
    plan = fire.dispatch.post("demobilizations/", **planned)["id"]
    for remarks in ["Owes two radios", ""]:
        fire.act(
            "demobilizations", plan, "sign-off", position="supply_unit_leader", remarks=remarks
        )
    assert (
        fire.act("demobilizations", plan, "depart")["sign_offs"][0]["remarks"] == "Owes two radios"
    )
    assert fire.dispatch.patch(f"demobilizations/{plan}/", arrives_at=from_now(hours=2))[
        "arrives_at"
    ]
