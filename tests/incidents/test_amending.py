"""Corrections that reach across an incident: periods, its nature, names, reports and command."""

from datetime import datetime, timedelta

from django.utils import timezone

from core.access.actor import COMMAND_LINE
from incidents.base.incident.models import Incident
from incidents.ics_forms.layouts import LAYOUTS
from incidents.operations.command.situation.actions import report_situation
from tests.support.client import from_now
from tests.support.importing import load
from tests.support.information import Desk

WHY = {"reason": "Typed wrong"}


def span(starts, ends):
    return {"starts_at": from_now(hours=starts), "ends_at": from_now(hours=ends)}


def form(fire, number):
    return fire.dispatch.send("GET", f"incidents/{fire.id}/forms/ics-{number}.json").text


def statuses(fire):
    periods = fire.all("operational-periods")
    return [(each["number"], each["status"]) for each in periods if each["status"] != "cancelled"]


def test_a_period_entered_next_month_brings_its_meetings_and_clocks(start):
    fire = start()
    period = fire.add("operational-periods", **span(730, 742))
    fire.act("operational-periods", period, "amend", **WHY, **span(10, 22))
    meetings = fire.dispatch.all(f"meetings/?period={period}")
    latest = timezone.now() + timedelta(hours=10)
    assert [datetime.fromisoformat(each["starts_at"]) < latest for each in meetings] == [True] * 5
    fire.wait(601)
    assert statuses(fire) == [(1, "current"), (2, "scheduled")]


def test_a_period_entered_last_month_starts_and_can_be_moved_again(start):
    fire = start()
    period = fire.add("operational-periods", **span(-730, -718))
    for hours, expected in [
        ((-1, 11), ["current", "scheduled"]),
        ((-2, 13), ["current", "scheduled"]),
        ((30, 42), ["scheduled", "scheduled"]),
        ((-40, -28), ["ended"]),
    ]:
        fire.act("operational-periods", period, "amend", **WHY, **span(*hours))
        assert statuses(fire) == list(enumerate(expected, start=1))
    pending = fire.dispatch.all(f"deadlines/?scope={fire.id}&status=pending")
    assert "period_rollover" not in {each["kind"] for each in pending}


def test_an_amended_period_obeys_the_rules_of_a_new_one(start):
    fire = start()
    first = fire.add("operational-periods", **span(-30, -20))
    fire.add("operational-periods", **span(-10, -5))

    def refusal(*hours, by=None):
        return fire.refuses_to("operational-periods", first, "amend", by, **WHY, **span(*hours))

    assert refusal(-30, -8) == "period_overlap"
    assert refusal(-20, -30) == "invalid"
    assert refusal(-31, -20, by=fire.cast.member) == "forbidden"
    fire.do("close")
    assert refusal(1, 2) == "incident_closed"
    assert fire.act("operational-periods", first, "amend", **WHY, **span(-4, -2))["number"] == 2


def test_an_approved_plan_stays_frozen_and_waits_for_its_corrected_period(planning):
    fire, plan = planning.fire, planning.begin(safety_message="Watch the wires")
    planning.approve(plan)
    assert fire.refuses_to("action-plans", plan, "amend", **WHY, weather="Dry") == "plan_frozen"
    digest = fire.get("action-plans", plan)["digest"]
    fire.act("operational-periods", planning.present, "amend", **WHY, **span(48, 60))
    moved = fire.get("action-plans", plan)
    assert (moved["status"], moved["digest"]) == ("approved", digest)


def test_an_incident_that_was_really_an_exercise_lets_go_of_its_units(start, cast):
    drill, real = start(), start()
    cast.admin.post("resources/", agency=cast.agency, name="Engine 1")
    drill.unit("Engine 1")
    drill.unit("Phantom 9")
    assert drill.refuses("amend", cast.member, **WHY, nature="exercise") == "forbidden"

    drill.do("amend", **WHY, nature="exercise")

    taken = real.unit("Engine 1")
    made_up = {each["name"]: each["is_exercise_only"] for each in cast.admin.all("resources/")}
    assert made_up == {"Engine 1": False, "Phantom 9": True}
    assert drill.refuses("amend", **WHY, nature="actual") == "already_checked_in"
    real.act("check-ins", taken, "release")
    drill.do("amend", **WHY, nature="actual")
    assert real.refuses_to_add("check-ins", name="Engine 1") == "already_checked_in"
    assert not any(each["is_exercise_only"] for each in cast.admin.all("resources/"))


def test_nothing_written_for_a_real_incident_goes_out_from_an_exercise(cast, clock):
    cast.admin.post(f"agencies/{cast.agency}/allow-publishing/")
    desk = Desk(cast, clock)
    published, waiting = desk.draft(), desk.draft()
    for each in (published, waiting):
        each.approve()
    published.publish()
    amend, body = f"incidents/{desk.id}/amend/", {**WHY, "nature": "exercise"}
    assert published.refuses("amend", **WHY, body="Come back.") == "already_published"
    assert desk.first.refused(amend, **body) == "exercise_not_actual"
    published.do("retract", desk.first, reason="It was a drill")
    desk.first.post(amend, **body)
    assert (waiting["status"], desk.draft()["is_exercise"]) == ("discarded", True)


def test_a_complex_does_not_become_half_an_exercise(start):
    whole, part = start(), start()
    whole.do("form-complex", name="Mill Complex", incidents=[part.id])
    assert part.refuses("amend", **WHY, nature="exercise") == "cannot_combine"


def test_corrected_names_reach_every_form_that_is_not_frozen(start, cast):
    fire, admin = start(command=False), cast.admin
    fire.dispatch.patch(f"incidents/{fire.id}/", name="Xmill")
    chief, captain = fire.person("Xchief"), fire.person("Xcaptain")
    fire.add("initial-reports", unit="Xengine 1", person=chief)
    lender = admin.post("agencies/", name="Xcedar", code="CED")["id"]
    fire.add("appointments", position="safety_officer", person=captain)
    fire.order(fire.unit("Truck 1", leader="Xcaptain"), "Vent")
    fire.unit("Tender 1", agency=lender)
    fire.add("general-messages", to_person=captain, subject="Fuel", text="When?")
    fire.add("resource-requests", kind="engine", on_behalf_of=chief)
    engine = fire.all("check-ins")[0]["resource"]
    wrong = {
        f"people/{chief}/": "Xchief",
        f"people/{captain}/": "Xcaptain",
        f"resources/{engine}/": "Xengine 1",
        f"agencies/{lender}/": "Xcedar",
        f"incidents/{fire.id}/": "Xmill",
    }
    # The ICS 214 quotes the journal, which keeps the words that were used at the time.
    numbers = LAYOUTS.keys() - {"214"}
    printed = "".join(form(fire, each) for each in numbers)
    assert [name for name in wrong.values() if name not in printed] == []

    for address, name in wrong.items():
        admin.post(f"{address}amend/", **WHY, name=name[1:].title())

    printed = "".join(form(fire, each) for each in numbers)
    assert [name for name in wrong.values() if name in printed] == []
    assert fire.board["command"]["radio_name"] == "Mill Command"
    fire.act("commands", fire.command, "amend", **WHY, radio_name="Pond Command")
    assert "Pond Command" in form(fire, "201")


def test_a_changed_name_reaches_open_incidents_and_a_corrected_one_closed_ones_too(start, cast):
    over, ongoing, person = start(), start(), f"people/{cast.commander.person}/"
    over.do("close")

    def names():
        return [each.all("commanders")[0]["name"] for each in (over, ongoing)]

    cast.admin.post(f"{person}amend/", **WHY, name="Ames")
    assert names() == ["Ames", "Ames"]
    cast.admin.patch(person, name="Boyd")
    assert names() == ["Ames", "Boyd"]


def test_an_amended_log_entry_prints_as_corrected(start, cast):
    fire = start()
    entry = fire.add("log-entries", cast.commander, text="Rod closed")
    fire.act("log-entries", entry, "amend", **WHY, text="Road closed")
    for number in ["201", "214"]:
        assert ("Road closed" in form(fire, number), "Rod" in form(fire, number)) == (True, False)


def test_a_report_stored_with_next_years_date_is_corrected(basin):
    basin.report(basin.creek, people_threatened=5)
    report = report_situation(
        actor=COMMAND_LINE,
        incident=Incident.objects.get(id=basin.ridge),
        as_of=timezone.now() + timedelta(days=365),
        people_threatened=0,
    )
    amend = f"situation-reports/{report.id}/amend/"
    assert basin.dispatch.refused(amend, **WHY, as_of=from_now(days=1)) == "in_the_future"
    basin.dispatch.post(amend, **WHY, as_of=from_now(hours=-1), people_threatened=900)
    first = basin.planner.get(f"{basin.address}priorities/")["incidents"][0]
    assert (first["incident"], first["report_age_minutes"]) == (basin.ridge, 60)


def test_only_a_commander_amends_an_approved_report_and_keeps_it_approved(start, cast):
    fire = start()
    report = fire.add("situation-reports", cast.commander, acres=7777)
    own = fire.act("situation-reports", report, "amend", cast.commander, **WHY, acres=777)
    assert own["approved_at"]
    assert '"777 acres' in form(fire, "209")
    assert fire.act("situation-reports", report, "amend", **WHY, acres=77)["approved_at"] is None
    assert '"is_draft":true' in form(fire, "209")

    recorder = {"commander": fire.commander["id"], "account": fire.dispatch.account}
    cast.commander.post("recorders/", **recorder)
    verbally = {"on_behalf_of": cast.commander.person}
    assert fire.refuses_to("situation-reports", report, "approve", **verbally) == "own_text"


def test_a_corrected_handover_leaves_no_gap_in_command(start):
    fire = start()
    fire.wait(60)
    fire.transfer(fire.person("Ames", "chief"))
    first, second = (each["id"] for each in fire.all("commanders"))
    too_early = {**WHY, "started_at": from_now(hours=-2)}
    assert fire.refuses_to("commanders", second, "amend", **too_early) == "one_command"
    moved = fire.act("commanders", second, "amend", **WHY, started_at=from_now(minutes=-20))
    assert fire.get("commanders", first)["ended_at"] == moved["started_at"]
    began = fire.act("commanders", first, "amend", **too_early)["started_at"]
    assert fire.board["command"]["started_at"] == began


def test_a_request_for_the_wrong_kind_cannot_get_past_area_command(basin):
    request = basin.request(basin.ridge, kind="engine")
    amend = f"resource-requests/{request}/amend/"
    assert basin.dispatch.post(amend, **WHY, kind="helicopter")["awaits_approval"]


def test_importing_a_file_again_does_not_bring_back_what_was_amended(cast):
    files = {
        "check-ins": f"incident,agency,name,checked_in_at\nRidge,Alder,Engin 1,{from_now(days=-1)}",
        "incidents": f"id,name,acres,as_of\nF1,Mill,7777,{from_now(days=-1)}",
    }
    for (kind, content), route, fields in zip(
        files.items(),
        ["check-ins", "situation-reports"],
        [{"name": "Engine 1"}, {"acres": 77}],
        strict=True,
    ):
        load(kind, content)
        [record] = cast.admin.all(f"{route}/")
        amended = cast.admin.post(f"{route}/{record['id']}/amend/", **WHY, **fields)
        load(kind, content)
        assert cast.admin.all(f"{route}/") == [amended]
