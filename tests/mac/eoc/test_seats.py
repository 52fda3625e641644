from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.deadlines.sweep import sweep
from tests.support.client import from_now
from tests.support.planning import pages_of


def holders(room):
    return [each["name"] for each in room.day.all("seat-sign-ins/?current=true")]


def test_a_template_adds_each_seat_once_and_the_page_stays_cheap(room, signed_in):
    browser, address = signed_in("day"), f"/eocs/{room.eoc}/seats/"
    by_hand = room.add("eoc-seats", name="Liaison Officer", checklist=["Call", "Call", "Wait"])
    room.day.post(f"eoc-seats/{by_hand}/sign-in/")
    browser.get(address)
    with CaptureQueriesContext(connection) as few:
        browser.get(address)
    assert room.pio.refused(f"{room.address}add-seats/") == "forbidden"
    for _ in range(2):
        room.day.post(f"{room.address}add-seats/")
    first, *seats = room.day.all("eoc-seats/")
    assert first["checklist"] == ["Call", "Wait"]
    assert [s["code"] for s in seats] == ["manager", *(f"esf_{n}" for n in range(1, 16)), "finance"]
    assert all(len(each["checklist"]) >= 5 for each in seats)
    assert room.day.refused("eoc-seats/", eoc=room.eoc, name="eoc MANAGER") == "already_exists"

    room.day.post(f"{room.address}add-seats/", template="ics")
    names = [each["name"] for each in room.day.all("eoc-seats/")]
    assert (names.count("EOC manager"), names.count("Planning section chief")) == (1, 1)
    for seat in seats[:3]:
        room.night.post(f"eoc-seats/{seat['id']}/sign-in/")
    with CaptureQueriesContext(connection) as many:
        assert "ESF 7 Logistics" in browser.get(address).text
    assert len(many) == len(few)


def test_signing_in_relieves_the_holder_whatever_order_the_taps_arrive_in(room, cast, clock):
    seat = f"eoc-seats/{room.add('eoc-seats', name='Desk', checklist=['Call', 'Wait'])}/"
    first = room.day.post(f"{seat}sign-in/")
    assert room.day.post(f"{seat}sign-in/")["id"] == first["id"]
    mine = f"seat-sign-ins/{first['id']}/"
    assert room.day.post(f"{mine}tick/", duty="Wait")["duties_done"] == ["Wait"]
    assert room.day.refused(f"{mine}tick/", duty="Sleep") == "invalid"
    assert room.pio.refused(f"{mine}tick/", duty="Call") == "forbidden"
    assert room.pio.refused(f"{seat}sign-in/", person=room.night.person) == "forbidden"
    assert cast.commander.refused(f"{seat}sign-in/") == "not_found"

    clock.shift(timedelta(hours=1))
    assert room.pio.post(f"{seat}sign-in/")["duties_done"] == []
    assert holders(room) == ["pio"]
    assert room.day.post(f"{mine}end/")["ended_at"]
    late = room.night.post(f"{seat}sign-in/", occurred_at=from_now(minutes=-10))
    assert (holders(room), room.day.get(mine)["ended_at"]) == (["pio"], late["started_at"])
    overlap = {"reason": "Stayed", "ended_at": from_now(minutes=-5)}
    assert room.day.refused(f"{mine}amend/", **overlap) == "out_of_order"
    assert room.day.post(f"{seat}sign-in/")["duties_done"] == ["Wait"]

    room.day.post(f"{seat}sign-in/", name="Gas engineer", agency=cast.other_agency)
    assert holders(room) == ["Gas engineer"]
    assert room.day.refused(f"{seat}strike/", reason="Wrong") == "in_use"
    room.day.post(f"{seat}end/")
    assert (holders(room), room.day.refused(f"{seat}sign-in/")) == ([], "already_ended")


def test_nobody_keeps_a_seat_after_leaving_or_deactivation(room):
    for who in (room.day, room.night, room.pio):
        who.post(f"eoc-seats/{room.add('eoc-seats', name=who.person)}/sign-in/")
    [member] = room.manager.all(f"eoc-members/?person={room.night.person}")
    room.manager.post(f"eoc-members/{member['id']}/end/")
    [membership] = room.admin.all(f"memberships/?account={room.pio.account}")
    room.admin.post(f"memberships/{membership['id']}/end/")
    room.manager.patch(room.address, location="Courthouse")
    room.manager.post(f"{room.address}activate/", activation="full")
    assert holders(room) == ["day"]

    room.add("eoc-periods")
    room.add("eoc-objectives", text="Open a shelter")
    room.manager.post(f"{room.address}activate/", activation="normal")
    assert holders(room) == []
    assert [each["status"] for each in room.day.all("eoc-periods/")] == ["ended", "cancelled"]
    assert [each["status"] for each in room.day.all("eoc-objectives/")] == ["dropped"]


def test_the_214_has_what_each_holder_logged_and_did(room, cast, clock):
    seat = room.add("eoc-seats", name="Desk", checklist=["Test the radio"])
    address = f"eoc-seats/{seat}/ics-214.pdf"
    assert "Desk" in pages_of(room.day.send("GET", address).content)[0]
    held = room.day.post(f"eoc-seats/{seat}/sign-in/")["id"]
    room.day.post(f"seat-sign-ins/{held}/tick/", duty="Test the radio")
    room.add("eoc-log-entries", text="Paged from home", occurred_at=from_now(hours=-1))
    wrong, struck = (room.add("eoc-log-entries", text=each) for each in ["Nine cots", "Nonsense"])
    room.day.post(f"eoc-log-entries/{wrong}/amend/", text="#Ten *cots*", reason="Miscounted")
    room.day.post(f"eoc-log-entries/{struck}/strike/", reason="Wrong log")
    room.day.post("log-entries/", incident=cast.incident, text="Told command")
    clock.shift(timedelta(hours=1))
    period = room.add("eoc-periods")
    room.night.post(f"eoc-seats/{seat}/sign-in/")
    assert room.night.post("eoc-log-entries/", eoc=room.eoc, text="Quiet")["seat"] == seat
    assert room.pio.refused("eoc-log-entries/", eoc=room.eoc, text="x", seat=seat) == "invalid"

    day, night = pages_of(room.pio.send("GET", address).content)
    for words in ["Paged from home", "#Ten *cots*", "Done: Test the radio", "Ridge: Told command"]:
        assert words in day
    assert [each for each in ["Nine", "Nonsense", "Quiet"] if each in day] == []
    assert "Quiet" in night
    assert "cots" not in "".join(
        pages_of(room.day.send("GET", f"{address}?period={period}").content)
    )
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime")
    cast.add("named-accounts", account=room.day.account)
    assert "Told command" not in "".join(pages_of(room.day.send("GET", address).content))
    assert cast.member.send("GET", address).status_code == 404


def test_a_significant_event_follows_its_entry(room, cast, signed_in):
    def texts(reader=room.day):
        return [each["text"] for each in reader.all("significant-events/")]

    own = room.add("eoc-log-entries", text="Levee is seeping", is_significant=True)
    duplicate = cast.commander.post(
        "incidents/", name="Ridge Road", agency=cast.agency, latitude=0.5, longitude=0.5
    )["id"]
    line, struck = (
        cast.commander.post("log-entries/", incident=duplicate, text=each)["id"]
        for each in ["Xylophone found", "Nonsense"]
    )
    assert len({room.add("significant-events", log_entry=e) for e in (line, line, struck)}) == 2
    assert room.day.refused("significant-events/", eoc=room.eoc) == "required"
    cast.commander.post(f"log-entries/{struck}/strike/", reason="Wrong")
    assert room.night.refused(f"eoc-log-entries/{own}/amend/", text="x", reason="y") == "forbidden"
    room.day.post(f"eoc-log-entries/{own}/amend/", text="Levee is boiling", reason="Worse")
    cast.commander.post(f"incidents/{duplicate}/establish-command/")
    cast.commander.post(f"incidents/{duplicate}/merge/", into=cast.incident)
    assert texts() == ["Levee is boiling", "Xylophone found"]
    assert texts(cast.member) == ["Xylophone found"]
    found = signed_in("day").get("/search/?search=boiling").text
    assert f"/eocs/{room.eoc}/log/?q=Levee" in found

    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime")
    assert texts() == ["Levee is boiling"]
    assert "Xylophone" not in str(room.day.all("events/"))
    cast.add("named-accounts", account=room.day.account)
    assert "Xylophone" not in signed_in("day").get(f"/eocs/{room.eoc}/log/").text
    secret = cast.commander.post("log-entries/", incident=cast.incident, text="More")["id"]
    for who, code in [(room.day, "incident_restricted"), (room.night, "not_found")]:
        assert who.refused("significant-events/", eoc=room.eoc, log_entry=secret) == code
    room.day.post(f"eoc-log-entries/{own}/strike/", reason="A rumor")
    assert texts(room.night) == []


def test_objectives_carry_forward_until_they_are_met(room, clock):
    def objectives(number):
        period = room.day.all("eoc-periods/")[number - 1]["id"]
        return [each["text"] for each in room.pio.all(f"eoc-periods/{period}/objectives/")]

    room.add("eoc-objectives", text="Set before any period")
    room.add("eoc-periods")
    met = f"eoc-objectives/{room.add('eoc-objectives', text='Open a shelter')}/"
    room.add("eoc-objectives", text="Plan re-entry", period=room.day.all("eoc-periods/")[1]["id"])
    assert room.pio.refused(f"{met}meet/") == "forbidden"
    room.day.post(f"{met}meet/", outcome="At the school")
    assert room.day.refused(f"{met}drop/") == "already_ended"
    clock.shift(timedelta(hours=13))
    sweep()
    first, second, _ = room.day.all("eoc-periods/")
    assert (first["status"], second["status"]) == ("ended", "current")
    assert "At the school" in first["summary"]
    assert room.day.all(f"meetings/?scope={room.eoc}") == []
    assert objectives(1) == ["Set before any period", "Open a shelter"]
    assert objectives(2) == ["Set before any period", "Plan re-entry"]
    room.day.post(f"{met}reopen/")
    assert "Open a shelter" in objectives(2)


def test_the_214_has_work_on_boards_and_on_requests_with_no_incident(room, monkeypatch):
    monkeypatch.setattr("mac.eoc.log.activity.MAX_LINES_FOR_A_BOARD", 2)
    boards = {each["kind"]: each["id"] for each in room.day.all(f"boards/?scope={room.eoc}")}
    seat = room.add("eoc-seats", name="Mass care")
    room.day.post(f"eoc-seats/{seat}/sign-in/")
    cots = room.add("resource-requests", item="Cots", quantity=200)
    room.day.post("fills/", request=cots, vendor="Acme")
    room.day.post("board-rows/", board=boards["shelters"], cells={"name": "Gym"})
    room.night.post("board-rows/", board=boards["shelters"], cells={"name": "Hall"})
    for name in ["North", "South", "West"]:
        room.day.post("board-rows/", board=boards["outages"], cells={"name": name})

    [page] = pages_of(room.day.send("GET", f"eoc-seats/{seat}/ics-214.pdf").content)
    for words in ["Requested EOC-1", "from Acme", "Gym added", "Utility outages: 3 updates"]:
        assert words in page
    assert [each for each in ["Hall", "North", "issued the number"] if each in page] == []
