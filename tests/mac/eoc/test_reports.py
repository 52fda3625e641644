from base64 import b64encode
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.deadlines.sweep import sweep
from core.journal.verification import verify
from incidents.operations.command.situation.figures import FIGURES
from mac.eoc.reports.models import EocReportContent
from mac.tasks import mail_eoc_reports
from tests.support.client import box
from tests.support.evacuation import Zones
from tests.support.information import cap
from tests.support.planning import pages_of
from tests.support.snapshots import reuse

HERE = {"latitude": 0.5, "longitude": 0.5}
SECRETS = ["Zanzibar", "Xylophone", "7,331", "Marmalade", "Quokka"]


@pytest.fixture
def inbox(settings, mailoutbox):
    settings.SENDS_EMAIL = True
    return mailoutbox


def draft(who, eoc, **body):
    return f"eoc-reports/{who.post('eoc-reports/', eoc=eoc, **body)['id']}/"


def approve(manager, report):
    return manager.post(f"{report}approve/", version=manager.get(report)["version"])


def figures(content):
    return {
        each["label"]: f"{each['value']} {each['change']}".strip() for each in content["figures"]
    }


def table(content, key):
    return next(each["rows"] for each in content["sections"] if each["key"] == key)


def printed(who, address):
    reply = who.send("GET", address)
    assert reply.status_code == 200, reply.text
    return [" ".join(each.split()) for each in pages_of(reply.content)]


def open_incident(cast, name, nature="actual", at=HERE, **reported):
    chief = cast.commander
    incident = chief.post("incidents/", name=name, agency=cast.agency, nature=nature, **at)["id"]
    chief.post(f"incidents/{incident}/establish-command/")
    chief.post("situation-reports/", incident=incident, **reported)
    return incident


def add_row(who, eoc, kind, **cells):
    [board] = who.all(f"boards/?scope={eoc}&kind={kind}")
    return who.post("board-rows/", board=board["id"], cells=cells)["id"]


def test_an_empty_eoc_has_a_report_for_its_own_people_only(cast, room):
    empty = cast.admin.post("eocs/", name="#New *EOC*")["id"]
    first, second = printed(cast.admin, f"eocs/{empty}/situation-report.pdf")
    assert all(each in first for each in ["#New *EOC*", "DRAFT", "No incident is open."])
    assert "Shelters None is open." in second
    assert cast.admin.all("eoc-reports/") == []

    cast.admin.post(f"{room.address}set-parent/", parent=empty)
    report = draft(cast.admin, empty)
    assert room.day.send("GET", f"eocs/{empty}/situation-report.pdf").status_code == 403
    for address in [f"{report}content/", f"{report}report.pdf"]:
        assert room.day.send("GET", address).status_code == 404
    assert cast.member.send("GET", f"{room.address}situation-report.pdf").status_code == 404


def test_a_report_is_drafted_approved_frozen_and_sent(cast, room, inbox, signed_in):
    flood = open_incident(cast, "Flood", people_evacuated=300, fatalities=2, people_sheltered=10)
    room.day.post(f"{room.address}set-priorities/", incidents=[cast.incident, flood], reason="Wind")
    shelter = add_row(room.day, room.eoc, "shelters", name="School", capacity=300, occupancy=148)
    add_row(room.day, room.eoc, "outages", name="South side", customers=3800, notes="Private")
    add_row(room.day, room.eoc, "damage", place={"text": "1 Elm St"}, status="destroyed")
    room.add("resource-requests", item="Cots", quantity=200, requested_for="School")
    room.add("eoc-log-entries", text="Levee is seeping", is_significant=True)
    room.add("eoc-objectives", text="Shelter everyone")
    pasted = ['"Lee, Ann" <ann@example.org>; Bo <bo@example.org>', "ANN@example.org"]
    officials = room.manager.post("eoc-report-lists/", eoc=room.eoc, addresses=pasted)
    assert officials["addresses"] == ["ann@example.org", "bo@example.org"]
    assert room.manager.refused("eoc-report-lists/", eoc=room.eoc, addresses=["Bo"]) == "invalid"

    report = draft(room.pio, room.eoc)
    room.day.patch(report, summary="The river crests tonight. " * 300, outlook="#More *rain*")
    room.day.patch(f"board-rows/{shelter}/", cells={"occupancy": 150})
    assert figures(room.day.get(f"{report}content/"))["People sheltered"] == "148"
    assert draft(room.night, room.eoc) == report
    content = room.day.get(f"{report}content/")
    assert figures(content).items() >= {
        ("People sheltered", "150"),
        ("People evacuated", "300"),
        ("Customers without service", "3,800"),
        ("Structures destroyed", "1"),
        ("Open requests", "1"),
    }
    assert [each["title"] for each in content["incidents"]] == ["Ridge", "Flood"]
    assert [each["status"] for each in content["lifelines"]] == ["Unknown"] * 8
    assert table(content, "requests")[0][:2] == ["EOC-1: Cots (200)", "School"]
    assert content["narrative"] == [{"title": "Outlook", "text": "#More *rain*"}]
    assert "Private" not in str(content)

    room.day.post(f"{report}submit/")
    for address, words in [("/", "Read the report"), ("/incidents/", "report of County EOC")]:
        assert [words in signed_in(e).get(address).text for e in ("manager", "day")] == [
            True,
            False,
        ]
    room.manager.post(f"{report}request-changes/", reason="Say what we did")
    room.day.patch(report, actions="Opened a shelter")
    assert room.day.refused(f"{report}approve/", version=4) == "forbidden"
    assert room.day.refused(f"{report}send/") == "out_of_order"
    assert room.manager.refused(f"{report}approve/", version=3) == "version_changed"
    mail_eoc_reports()
    assert inbox == []
    assert approve(room.manager, report)["number"] == 1
    assert room.day.refused(f"{report}refresh/") == "report_frozen"
    assert room.manager.refused(f"{report}strike/", reason="Oops") == "cannot_strike"
    room.day.patch(f"board-rows/{shelter}/", cells={"occupancy": 190})

    room.manager.patch(
        f"eoc-report-lists/{officials['id']}/", addresses=["ann@example.org", "cy@example.org"]
    )
    for _ in range(2):
        room.day.post(f"{report}send/")
        mail_eoc_reports()
    assert [each.to for each in inbox] == [["ann@example.org"], ["cy@example.org"]]
    assert (inbox[0].subject, room.day.get(report)["delivered"]) == (
        "County EOC: Situation report 1",
        2,
    )
    first, *rest = (" ".join(each.split()) for each in pages_of(inbox[0].attachments[0].content))
    assert all(each in first for each in ["150", "in full on page 2", "Flood: 2 dead"])
    assert "DRAFT" not in first
    assert all(
        e in " ".join(rest) for e in ["#More *rain*", "Levee is seeping", "Shelter everyone"]
    )

    cast.commander.post(f"incidents/{flood}/close/")
    second = draft(room.day, room.eoc)
    content = room.day.get(f"{second}content/")
    assert (figures(content)["People sheltered"], figures(content)["Fatalities"]) == (
        "190 +40",
        "2",
    )
    assert {"No longer open: Flood.", "People evacuated fell from 300 to 0."} <= {
        *content["changes"]
    }
    assert table(content, "events") == []

    room.manager.post(f"{report}retract/", reason="The count was wrong")
    mail_eoc_reports()
    assert [(e.subject[:9], "count was wrong" in e.body) for e in inbox[2:]] == [
        ("RETRACTED", True)
    ] * 2
    assert room.day.get(f"{report}content/")["marks"] == ["RETRACTED"]
    assert table(room.day.get(f"{second}content/"), "events") != []
    assert approve(room.manager, second)["number"] == 2


def test_a_crowded_report_has_every_source_and_a_summary_of_one_page(cast, clock):
    county, admin = reuse(Zones, cast, clock), cast.admin
    eoc = admin.post("eocs/", name="W" * 200, jurisdictions=county.counties)["id"]
    approve(admin, draft(admin, eoc))
    county.issue("AB", "order")
    county.draft(title="Not approved")
    admin.post("received-alerts/", content=b64encode(cap("a")).decode())
    road = {"name": "Mill Road", "points": ["40.2,-120.5", "40.21,-120.5"]}
    county.first.post("road-closures/", scope=county.id, **road)
    [grid] = admin.all("board-rows/?search=Power+Grid")
    admin.patch(f"board-rows/{grid['id']}/", cells={"status": "unstable", "impact": "Lines down"})
    add_row(admin, eoc, "declarations", name="Local emergency")
    [private] = admin.all(f"boards/?scope={eoc}&kind=facilities")
    add_row(admin, eoc, "facilities", name="Safe house", status="closed")
    admin.patch(f"boards/{private['id']}/", readers="managers", updaters="managers")
    everything = dict.fromkeys(FIGURES, 99)
    for number in range(7):
        at = {"latitude": 40.3, "longitude": -120.1 - number / 10}
        open_incident(cast, f"{number} {'W' * 190}", at=at, **everything)
    report = draft(admin, eoc)
    admin.patch(report, summary="WWWWWWW\n" * 1000)

    content = admin.get(f"{report}content/")
    assert figures(content)["Under evacuation order"] == "1,500 +1,500"
    assert [row[:2] for row in table(content, "lifelines")] == [["Energy", "Unstable"]]
    assert [row[2] for row in table(content, "releases")] == ["Evacuation notice"]
    assert {*content["changes"]} >= {
        "Declarations: Local emergency (requested).",
        "Now unstable: Energy.",
        "Roads closed: Mill Road.",
        "New alerts: Cañon wind.",
    }
    assert "Safe house" not in str(content)
    first, *rest = printed(admin, f"{report}report.pdf")
    assert first.count("more on the following pages") == 2
    assert all(each in " ".join(rest) for each in ["Mill Road", "Lines down", "Cañon wind"])


def test_a_report_that_was_altered_is_found_and_is_not_sent(room, inbox, signed_in):
    room.manager.post("eoc-report-lists/", eoc=room.eoc, addresses=["ann@example.org"])
    report = draft(room.day, room.eoc)
    approve(room.manager, report)
    saved = EocReportContent.objects.get().text
    EocReportContent.objects.update(text=saved.replace("Ridge", "Valley"))
    [fault] = verify().faults
    assert "is not what was saved" in fault
    mail_eoc_reports()
    assert (inbox, room.day.send("GET", f"{report}report.pdf").json()["code"]) == (
        [],
        "report_altered",
    )
    assert "not as it was saved" in signed_in("day").get(f"/eocs/{room.eoc}/reports/").text
    EocReportContent.objects.update(text=saved)


@pytest.mark.parametrize("when", ["before the draft", "before approval", "after approval"])
def test_a_restricted_incident_is_in_no_report(cast, room, inbox, signed_in, when):
    chief = cast.commander
    hidden = open_incident(cast, "Zanzibar", injuries=7331, summary="On Marmalade Lane")
    chief.post("resource-requests/", incident=hidden, item="Quokka traps", quantity=2)
    entry = chief.post("log-entries/", incident=hidden, text="Xylophone found")["id"]
    room.add("significant-events", log_entry=entry)
    room.add("eoc-log-entries", text="Zanzibar is worse. Rain is due.", is_significant=True)
    room.manager.post("eoc-report-lists/", eoc=room.eoc, addresses=["ann@example.org"])

    def restrict_if(moment):
        if moment == when:
            chief.post(f"incidents/{hidden}/restrict/", reason="A crime")
            chief.post("named-accounts/", incident=hidden, account=room.day.account)

    restrict_if("before the draft")
    report = draft(room.day, room.eoc)
    written = room.day.send(
        "PATCH", report, {"summary": "Roads are wet. At Zanzibar, 7,331 are hurt."}
    )
    assert written.json().get("code") == (
        "incident_restricted" if when == "before the draft" else None
    )
    read = room.manager.get(f"{report}content/")
    assert all(each in str(read) for each in SECRETS) == (when != "before the draft")
    restrict_if("before approval")
    if when == "before approval":
        assert (
            room.manager.refused(f"{report}approve/", version=read["version"]) == "version_changed"
        )
    approve(room.manager, report)
    restrict_if("after approval")
    mail_eoc_reports()

    content, browser = room.day.get(f"{report}content/"), signed_in("day")
    texts = [
        content,
        room.day.get(f"{draft(room.day, room.eoc)}content/"),
        room.night.all("eoc-reports/"),
        room.night.all("events/?type=eoc_report"),
        printed(room.day, f"{room.address}situation-report.pdf"),
        [inbox[0].body, pages_of(inbox[0].attachments[0].content)],
        browser.get(f"/eocs/{room.eoc}/briefing/").text,
    ]
    assert [each for each in SECRETS if each in str(texts)] == []
    assert table(content, "events")[0][1] == "(Withheld.) Rain is due."
    assert bool(content["notice"]) == (when == "after approval")
    assert verify().faults == []
    chief.post(f"incidents/{hidden}/lift-restriction/", reason="Over")
    assert ("Zanzibar" in str(room.day.get(f"{report}content/"))) == (when == "after approval")


def test_exercises_have_reports_of_their_own(cast, room, inbox):
    open_incident(cast, "Drill", nature="exercise", fatalities=500)
    add_row(room.day, room.eoc, "shelters", name="School", occupancy=12)
    room.add("eoc-log-entries", text="Real news", is_significant=True)
    room.add("eoc-log-entries", text="Pretend news", is_significant=True, is_exercise=True)
    room.manager.post("eoc-report-lists/", eoc=room.eoc, addresses=["mayor@example.org"])
    players = {"addresses": ["player@example.org"], "takes_exercises": True}
    room.manager.post("eoc-report-lists/", eoc=room.eoc, **players)
    actual, drill = draft(room.day, room.eoc), draft(room.day, room.eoc, is_exercise=True)
    words = ["Ridge", "School", "Real news", "Drill", "Fatalities", "Pretend news", "EXERCISE"]
    for report, expected in [(actual, words[:3]), (drill, words[3:])]:
        text = str(room.day.get(f"{report}content/"))
        assert [each for each in words if each in text] == expected
    assert approve(room.manager, drill)["number"] == 1
    mail_eoc_reports()
    assert [(each.to, each.subject[:8]) for each in inbox] == [(["player@example.org"], "EXERCISE")]
    assert approve(room.manager, actual)["number"] == 1

    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert "EXERCISE" in printed(room.day, f"{room.address}situation-report.pdf")[0]
    assert room.day.post("eoc-log-entries/", eoc=room.eoc, text="Inject 4")["is_exercise"]


def test_a_states_report_counts_each_thing_once(cast, room):
    admin, there = cast.admin, {"latitude": 2.5, "longitude": 2.5}
    birch = admin.post("jurisdictions/", name="Birch", code="B", boundary=box(2, 2, 3, 3))["id"]
    state = admin.post("eocs/", name="State EOC", jurisdictions=[cast.county])["id"]
    other, quiet = (
        admin.post("eocs/", name=name, jurisdictions=[birch])["id"] for name in ["Birch", "Quiet"]
    )
    for county in (room.eoc, other, quiet):
        admin.post(f"eocs/{county}/set-parent/", parent=state)
    cast.add("situation-reports", people_evacuated=100)
    far = open_incident(cast, "Zanzibar", at=there, people_evacuated=7)
    for eoc, occupancy in [(state, 40), (room.eoc, 50), (other, 5)]:
        add_row(admin, eoc, "shelters", name="High School", occupancy=occupancy)
    cots = room.add("resource-requests", item="Cots", quantity=200)
    room.day.post(f"resource-requests/{cots}/escalate/")
    for county in (room.eoc, other):
        report = draft(admin, county)
        admin.patch(report, summary="We are coping.")
        approve(admin, report)
    admin.patch(draft(admin, quiet), summary="Not approved")
    cast.add("situation-reports", people_evacuated=200)

    rolled_up = draft(admin, state)
    content = admin.get(f"{rolled_up}content/")
    assert figures(content).items() >= {
        ("People evacuated", "207"),
        ("People sheltered", "55"),
        ("Open incidents", "2"),
        ("Open requests", "1"),
    }
    assert [row[3] for row in table(content, "eocs")] == ["We are coping."] * 2 + [""]
    cast.commander.post(f"incidents/{far}/restrict/", reason="A crime")
    assert figures(admin.get(f"{rolled_up}content/"))["People evacuated"] == "200"
    admin.post(f"{report}retract/", reason="Wrong")
    assert figures(admin.get(f"{rolled_up}content/"))["People sheltered"] == "50"


def test_the_eoc_is_prompted_for_each_periods_report(room, clock):
    def is_due_after(**length):
        clock.shift(timedelta(**length))
        sweep()
        return "eoc_report_due" in room.day.advisories(room.eoc)

    room.manager.post(f"{room.address}activate/", activation="partial")
    assert (is_due_after(hours=11), is_due_after(minutes=61)) == (False, True)
    room.add("eoc-periods")
    assert (is_due_after(hours=10), is_due_after(minutes=61)) == (False, True)
    report = draft(room.day, room.eoc)
    assert is_due_after(minutes=30)
    approve(room.manager, report)
    assert (is_due_after(hours=2), is_due_after(hours=10), is_due_after(hours=2)) == (
        False,
        True,
        True,
    )
    room.manager.post(f"{room.address}activate/", activation="normal")
    assert not is_due_after(days=2)


def test_drafting_takes_no_more_queries_for_more_records(cast, room):
    report = draft(room.day, room.eoc)

    def queries_with(count):
        for number in range(count):
            incident = open_incident(cast, f"Fire {count}.{number}", injuries=1)
            cast.commander.post("resource-requests/", incident=incident, kind="engine")
            add_row(room.day, room.eoc, "shelters", name=f"Hall {count}.{number}")
            room.add("eoc-log-entries", text="News", is_significant=True)
        with CaptureQueriesContext(connection) as queries:
            room.day.post(f"{report}refresh/")
            room.day.get(f"{report}content/")
        return len(queries)

    assert queries_with(1) >= queries_with(3)


def test_the_approver_is_told_which_parts_of_a_draft_are_out_of_date(room, signed_in):
    add_row(room.day, room.eoc, "shelters", name="School", capacity=300, occupancy=148)
    cots = room.add("resource-requests", item="Cots", quantity=200)
    fill = room.day.post("fills/", request=cots, vendor="Acme")["id"]
    report, browser = draft(room.day, room.eoc), signed_in("manager")
    dialog = report.replace("eoc-reports", "/forms/approve-eoc-report")
    assert "have changed" not in browser.get(dialog).text

    room.day.post(f"fills/{fill}/deliver/", quantity=180)
    assert "since the figures were read: Resource requests." in browser.get(dialog).text
    room.day.post(f"{report}refresh/")
    assert "have changed" not in browser.get(dialog).text


def test_crowding_impacts_and_declarations_stand_out(room, signed_in):
    shelter = add_row(room.day, room.eoc, "shelters", name="Hall", capacity=60, occupancy=80)
    add_row(room.day, room.eoc, "shelters", name="School", occupancy=10)
    add_row(room.day, room.eoc, "declarations", name="Local emergency")
    [grid] = room.day.all("board-rows/?search=Power+Grid")
    cells = {"status": "unstable", "impact": "Lines down", "actions": "Crews sent"}
    room.day.patch(f"board-rows/{grid['id']}/", cells=cells)
    room.add("eoc-log-entries", text="Levee is seeping", is_significant=True)

    report = draft(room.day, room.eoc)
    statuses = [row[1] for row in table(room.day.get(f"{report}content/"), "shelters")]
    assert statuses == ["Open\n20 over capacity", "Open"]
    board = room.day.get(f"board-rows/{shelter}/")["board"]
    assert signed_in("day").get(f"/boards/{board}/").text.count("20 over capacity") == 1
    first = printed(room.day, f"{report}report.pdf")[0]
    for words in ["Local emergency (requested)", "Lines down. Actions: Crews sent", "Levee is"]:
        assert words in first
