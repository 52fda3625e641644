import pytest
from django.db import transaction

from core.journal.verification import verify
from incidents.base.attachments.actions import store
from incidents.operations.command.situation.models import FrozenReport
from incidents.planning.action_plans.models import FrozenPlan
from incidents.tasks import print_approved_plans
from tests.support.client import box, from_now
from tests.support.planning import blank_pdf, pages_of


def test_a_first_plan_starts_from_the_board(planning):
    plan = planning.begin()
    [work] = planning.assignments(plan)
    assert (work["element"], work["work"], work["units"]) == (
        planning.division,
        "Lay hose",
        [planning.unit],
    )
    assert planning.gaps(plan) == set()


def test_plan_frozen(planning):
    plan, fire = planning.begin(), planning.fire
    work = f"work-assignments/{planning.assignments(plan)[0]['id']}/"
    assert planning.approve(plan)["status"] == "in_force"
    edits = [
        ("PATCH", f"action-plans/{plan}/", {"weather": "Rain"}),
        ("POST", f"action-plans/{plan}/discard/", {}),
        ("PATCH", work, {"work": "Rest"}),
        ("POST", f"{work}change-units/", {"remove": [planning.unit]}),
        ("POST", f"{work}end/", {}),
    ]
    assert {fire.dispatch.send(*each).json()["code"] for each in edits} == {"plan_frozen"}

    amendment = planning.begin(weather="Rain")
    assert planning.statuses == ["in_force", "draft"]
    assert planning.approve(amendment)["amendment"] == 1
    assert planning.statuses == ["superseded", "in_force"]


def test_approval_freezes_what_it_said_and_its_pdf(planning):
    plan, fire = planning.begin(), planning.fire
    planning.approve(plan)
    fire.dispatch.patch(f"elements/{planning.division}/", name="Renamed", channel_name="Tac 9")
    print_approved_plans()
    printed = bytes(FrozenPlan.objects.get().pdf.content)
    fire.dispatch.patch(f"incidents/{fire.id}/", name="Renamed")
    fire.wait(5)
    assert planning.pdf() == printed
    for pdf in (printed, planning.pdf("forms/ics-204.pdf")):
        words = " ".join(pages_of(pdf))
        assert ("Tac 1" in words, "Renamed" in words, "DRAFT" in words) == (True, False, False)


def test_every_commander_approves_that_very_version(planning, cast):
    fire = planning.fire
    fire.add("participations", agency=cast.other_agency, role="jurisdictional")
    fire.add("commanders", person=cast.outsider.person)
    plan = planning.begin()
    assert planning.approve(plan, fire.dispatch)["code"] == "forbidden"
    read = planning.approve(plan)["version"]
    planning.edit(plan, weather="Wind")
    assert planning.approve(plan, cast.outsider, version=read)["code"] == "version_changed"
    assert planning.approve(plan, cast.outsider)["status"] == "draft"
    assert planning.approve(plan)["status"] == "in_force"


def test_several_people_draft_at_once_and_nothing_is_overwritten(planning, cast):
    plan, fire = planning.begin(), planning.fire
    assert cast.member.send("PATCH", f"action-plans/{plan}/", {"weather": "x"}).status_code == 403
    fire.add("appointments", position="safety_officer", person=cast.member.person)
    planning.edit(plan, cast.member, safety_message="Drink water")
    after = planning.edit(plan, weather="Hot")
    assert (after["safety_message"], after["weather"]) == ("Drink water", "Hot")
    work, more = planning.assignments(plan)[0]["id"], fire.units(2)
    for who, unit in zip([cast.member, fire.dispatch], more, strict=True):
        after = fire.act("work-assignments", work, "change-units", who, add=[unit])
    assert set(after["units"]) == {planning.unit, *more}


def test_the_check_finds_gaps_and_approving_with_them_takes_a_reason(planning):
    plan, fire = planning.begin(safety_message=""), planning.fire
    bare, forgotten = (fire.element("division_supervisor", name) for name in "BC")
    fire.unit("Engine 2", element=forgotten)
    fire.dispatch.post("work-assignments/", action_plan=plan, element=bare, units=[planning.unit])
    fire.dispatch.post("demobilizations/", check_in=planning.unit, release_at=from_now(hours=2))
    assert planning.gaps(plan) == {
        "no_safety_message",
        "no_assignment",
        "no_supervisor",
        "no_channel",
        "no_work",
        "assigned_twice",
        "unit_leaving",
        "shortfall",
    }
    assert planning.approve(plan)["code"] == "plan_has_gaps"
    assert planning.approve(plan, comment="Briefed by radio")["status"] == "in_force"


def test_a_shortfall_becomes_a_request_once(planning):
    plan, fire = planning.begin(planning.coming), planning.fire
    work = planning.assignments(plan)[0]["id"]
    fire.dispatch.patch(f"work-assignments/{work}/", needs={"engine": 3, "dozer": 1})
    for _ in range(2):
        fire.act("action-plans", plan, "request-shortfall")
    begins = fire.get("operational-periods", planning.coming)["starts_at"]
    assert [(r["kind"], r["quantity"], r["needed_by"]) for r in fire.all("resource-requests")] == [
        ("dozer", 1, begins),
        ("engine", 2, begins),
    ]
    assert planning.gaps(plan) == set()


def test_rollover_activates_the_approved_plan_and_carries_what_is_open(planning):
    fire = planning.fire
    gone = fire.unit("Engine 2", element=planning.division)
    planning.approve(planning.begin())
    planning.approve(planning.begin(planning.coming, weather="Fog"))
    assert planning.statuses == ["in_force", "approved"]
    fire.act("check-ins", gone, "release")
    fire.act("objective-sets", planning.objectives, "mark-met", objective=1)
    fire.wait(12 * 60 + 1)

    assert planning.statuses == ["superseded", "in_force", "draft"]
    draft = fire.all("action-plans")[-1]
    assert (draft["safety_message"], draft["weather"]) == ("Mind the snags", "")
    assert [(w["work"], w["units"]) for w in planning.assignments(draft["id"])] == [
        ("Lay hose", [planning.unit])
    ]
    form = fire.dispatch.get(f"incidents/{fire.id}/forms/ics-202.json?action_plan={draft['id']}")
    assert form["sheets"][0]["blocks"][2]["value"] == "1. Hold Mill Road"
    assert "plan_not_approved" not in fire.advisories
    assert "Fog" in " ".join(pages_of(planning.pdf()))


def test_plan_not_approved(planning):
    fire = planning.fire
    planning.approve(planning.begin())
    late = planning.begin(planning.coming)
    fire.wait(9 * 60)
    assert "plan_not_approved" not in fire.advisories
    fire.wait(2 * 60)
    assert "starts soon" in fire.advisories["plan_not_approved"]
    fire.wait(2 * 60)
    assert fire.advisories["plan_not_approved"] == (
        "PERIOD 2 HAS BEGUN WITH NO APPROVED PLAN. The plan for period 1 stays in force."
    )
    assert planning.statuses[:2] == ["in_force", "draft"]
    assert "Hold Mill Road" in " ".join(pages_of(planning.pdf()))
    planning.approve(late)
    assert "plan_not_approved" not in fire.advisories


def test_an_attachment_is_bound_into_the_plan_and_never_shown_as_active_content(planning, cast):
    plan = planning.begin()
    before = len(pages_of(planning.pdf()))
    attachment = planning.attach(blank_pdf(2))["id"]
    planning.fire.act("action-plans", plan, "bind", attachment=attachment)
    pages = pages_of(planning.pdf())
    assert (len(pages), "Traffic plan" in pages[1]) == (before + 2, True)
    reply = cast.member.send("GET", f"attachments/{attachment}/content/")
    assert reply["Content-Disposition"].startswith("attachment")
    assert (reply["Content-Type"], reply.content) == ("application/octet-stream", blank_pdf(2))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<svg onload=alert(1)>", "cannot be attached"),
        (b"%PDF-1.7 and no more", "damaged"),
        (b"\x89PNG\r\n", "damaged"),
        (blank_pdf(51), "50 pages"),
    ],
    ids=["svg", "pdf", "png", "long"],
)
def test_a_file_that_would_spoil_a_plan_is_refused_at_once(planning, content, cause):
    assert cause in planning.attach(content)["detail"]


def test_a_draft_that_lapses_with_its_period_is_carried_forward_and_can_be_printed(planning):
    planning.approve(planning.begin())
    draft = planning.begin(planning.coming, safety_message="Mind the cliff")
    planning.fire.wait(25 * 60)
    plans = planning.fire.all("action-plans")
    assert (plans[1]["status"], plans[-1]["safety_message"]) == ("discarded", "Mind the cliff")
    printed = " ".join(pages_of(planning.pdf(f"forms/ics-208.pdf?action_plan={draft}")))
    assert ("Mind the cliff" in printed, "DRAFT" in printed) == (True, True)


@pytest.mark.parametrize("is_written_in", [False, True])
def test_the_next_draft_does_not_miss_an_amendment(planning, is_written_in):
    planning.approve(planning.begin())
    planning.fire.wait(12 * 60 + 1)
    draft = planning.fire.all("action-plans")[-1]["id"]
    if is_written_in:
        planning.edit(draft, weather="Hot")
    planning.approve(planning.begin(planning.coming, safety_message="Mind the cliff"))
    assert ("earlier_plan_changed" in planning.gaps(draft)) == is_written_in
    carried = planning.fire.get("action-plans", draft)["safety_message"]
    assert (carried == "Mind the cliff") != is_written_in
    assert len(planning.assignments(draft)) == 1


def test_plan_hours_changed(planning):
    plan, period = planning.begin(planning.coming), f"operational-periods/{planning.coming}/"
    read = planning.fire.get("action-plans", plan)["version"]
    planning.dispatch.patch(period, ends_at=from_now(hours=48))
    assert planning.approve(plan, version=read)["code"] == "version_changed"
    assert planning.approve(plan, comment="As it is")["status"] == "approved"
    assert "plan_hours_changed" not in planning.fire.advisories
    planning.dispatch.patch(period, ends_at=from_now(hours=30))
    assert "plan_hours_changed" in planning.fire.advisories


def test_what_is_not_in_force_says_so_in_print(planning):
    assert "DRAFT" in pages_of(planning.pdf("forms/ics-204.pdf"))[0]
    plan = planning.begin(planning.coming)
    planning.approve(plan, comment="As it is")
    frozen = planning.pdf()
    planning.fire.act("operational-periods", planning.coming, "cancel")
    for name in ["iap.pdf", "forms/ics-202.pdf"]:
        assert all("SUPERSEDED" in page for page in pages_of(planning.pdf(name)))
    assert planning.pdf("iap.pdf?as_approved=true") == frozen


def unify(planning):
    fire, cast = planning.fire, planning.fire.cast
    fire.add("participations", agency=cast.other_agency, role="jurisdictional")
    fire.add("commanders", person=cast.outsider.person)


def test_an_approval_covers_all_that_prints(planning):
    fire, edit = planning.fire, planning.dispatch.patch
    unify(planning)
    plan, attachment = planning.begin(), planning.attach(blank_pdf())["id"]
    fire.act("action-plans", plan, "bind", attachment=attachment)
    changes = [
        lambda: edit(f"channels/{fire.all('channels')[0]['id']}/", frequency="154.280"),
        lambda: edit(f"elements/{planning.division}/", channel_name="Tac 9"),
        lambda: fire.add("appointments", position="safety_officer", name="Marshal"),
        lambda: fire.add("hazards", description="Wires down"),
        lambda: fire.add("hospitals", name="Mercy"),
        lambda: fire.add("perimeters", geometry=box(0.4, 0.4, 0.5, 0.5)),
        lambda: fire.act("attachments", attachment, "strike", reason="Last year's"),
        lambda: edit(f"incidents/{fire.id}/", name="Sawmill"),
    ]
    for number, change in enumerate(changes):
        read = planning.approve(plan)["version"]
        change()
        late = planning.approve(plan, fire.cast.outsider, version=read)
        assert late.get("code") == "version_changed", number
        assert len(fire.get("action-plans", plan)["awaiting"]) == 2


def test_a_change_to_a_planned_crew_needs_the_first_commander_again(planning, cast):
    unify(planning)
    plan = planning.begin()
    planning.approve(plan)
    planning.dispatch.patch(f"check-ins/{planning.unit}/", contact="555-0199")
    assert planning.approve(plan, cast.outsider)["awaiting"] == [planning.fire.commander["id"]]
    assert planning.approve(plan)["status"] == "in_force"


def test_a_single_commander_approves_the_radio_plan_that_they_read(planning):
    plan = planning.begin()
    read = planning.fire.get("action-plans", plan)["version"]
    planning.fire.add("channels", name="Tac 2")
    assert planning.approve(plan, version=read)["code"] == "version_changed"


def test_what_does_not_print_leaves_an_approval_standing(planning, cast):
    fire = planning.fire
    unify(planning)
    plan = planning.begin()
    read = planning.approve(plan)["version"]
    fire.unit("Engine 2")
    fire.act("appointments", fire.board["appointments"][0]["id"], "tick", duty=0)
    fire.do("set-alarm", alarm=2)
    fire.wait(5)
    assert planning.approve(plan, cast.outsider, version=read)["status"] == "in_force"


def test_verify_proves_a_plans_pdf_and_a_frozen_209(planning):
    plan, fire = planning.begin(), planning.fire
    planning.approve(plan)
    print_approved_plans()
    report = planning.commander.post("situation-reports/", incident=fire.id, acres=5)["id"]
    assert verify().faults == []
    for named, tamper in [
        (plan, lambda: FrozenPlan.objects.update(pdf=store(blank_pdf()))),
        (report, lambda: FrozenReport.objects.update(sheet={"values": {"7": "9 acres"}})),
        (report, FrozenReport.objects.all().delete),
    ]:
        with transaction.atomic():
            tamper()
            assert named in str(verify().faults)
            transaction.set_rollback(True)


def test_a_refusal_outlasts_the_commander_who_made_it(planning, cast):
    fire = planning.fire
    fire.add("participations", agency=cast.other_agency, role="jurisdictional")
    seat = fire.add("commanders", person=cast.outsider.person)
    plan = planning.begin()
    version = planning.approve(plan)["version"]
    cast.outsider.post(f"action-plans/{plan}/request-changes/", version=version, comment="Unsafe")
    cast.outsider.post(f"commanders/{seat}/leave/")
    left = fire.get("action-plans", plan)
    assert (left["status"], len(left["awaiting"])) == ("draft", 1)
    assert planning.approve(plan)["status"] == "in_force"
