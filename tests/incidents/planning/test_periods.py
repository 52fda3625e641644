from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from threading import Barrier
from zoneinfo import ZoneInfo

import pytest
from django.db import connection
from django.test import Client
from icalendar import Calendar

from core.accounts.models import Account
from core.deadlines.models import Deadline
from core.deadlines.sweep import sweep
from tests.support.client import from_now

ZONE = ZoneInfo("America/Los_Angeles")


def local(text):
    return datetime.fromisoformat(text).replace(tzinfo=ZONE)


def on_the_wall(instant):
    return f"{datetime.fromisoformat(instant).astimezone(ZONE):%d %H%M}"


@pytest.fixture
def day_shift(start, clock):
    """Opens an incident in its first period, which began at 0600."""

    def begin(day, ends="18:00", **pattern):
        clock.move_to(local(f"{day} 07:00"))
        fire = start()
        times = {"starts_at": local(f"{day} 06:00"), "ends_at": local(f"{day} {ends}")}
        fire.add("operational-periods", **times, **pattern)
        return fire

    return begin


def periods(fire):
    return [
        (on_the_wall(each["ends_at"]), each["status"]) for each in fire.all("operational-periods")
    ]


def meetings(fire):
    listed = fire.dispatch.all(f"meetings/?scope={fire.id}")
    return [on_the_wall(each["starts_at"]) for each in listed if not each["cancelled_at"]]


def test_period_overlap(day_shift):
    fire = day_shift("2025-07-01")
    inside = {"starts_at": local("2025-07-01 17:00"), "ends_at": local("2025-07-01 20:00")}
    assert fire.refuses_to_add("operational-periods", **inside) == "period_overlap"
    fire.add("operational-periods", **inside | {"starts_at": local("2025-07-01 18:00")})
    assert periods(fire) == [("01 1800", "current"), ("01 2000", "scheduled")]


@pytest.mark.parametrize(("day", "hours"), [("2025-03-08", 11), ("2025-11-01", 13)])
def test_0600_to_1800_stays_so_across_a_clock_change(day_shift, day, hours):
    fire = day_shift(day)
    fire.wait(26 * 60)
    found = fire.all("operational-periods")
    assert [on_the_wall(each["ends_at"])[3:] for each in found] == ["1800", "0600", "1800", "0600"]
    begins, ends = (datetime.fromisoformat(found[1][name]) for name in ("starts_at", "ends_at"))
    assert ends - begins == timedelta(hours=hours)


def test_days_and_nights_of_different_lengths_alternate(day_shift):
    fire = day_shift("2025-07-01", "20:00", next_period_hours=10, alternate_hours=14)
    fire.wait(24 * 60)
    assert [ends for ends, _ in periods(fire)] == ["01 2000", "02 0600", "02 2000", "03 0600"]


def test_three_periods_missed_in_downtime_roll_over_in_order_at_their_own_times(day_shift, cast):
    fire = day_shift("2025-07-01")
    fire.unit("Engine 1")
    fire.wait(48 * 60)
    assert [status for _, status in periods(fire)] == [*["ended"] * 4, "current", "scheduled"]
    ends = [e for e in cast.admin.all("events/") if e["type"] == "operational_period.ended"]
    assert [on_the_wall(each["occurred_at"]) for each in ends] == [
        "01 1800",
        "02 0600",
        "02 1800",
        "03 0600",
    ]
    assert [each["data"]["summary"] for each in ends[:2]] == [
        "Arrivals:\n- Engine 1 of Alder Fire checked in",
        "Nothing was recorded.",
    ]
    assert not any(each["reminded_at"] for each in cast.admin.all("meetings/"))


@pytest.mark.django_db(transaction=True)
def test_two_workers_sweeping_at_once_roll_each_period_over_once(day_shift, cast):
    fire, together = day_shift("2025-07-01"), Barrier(2)
    fire.clock.shift(timedelta(hours=36))

    def work(_):
        together.wait()
        try:
            sweep()
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as workers:
        list(workers.map(work, range(2)))
    told = [(each["type"], each["subject"]) for each in cast.admin.all("events/?limit=1000")]
    once = [each for each in told if each[0] in {"operational_period.ended", "deadline.passed"}]
    assert len(once) == len(set(once))
    assert [status for _, status in periods(fire)] == [*["ended"] * 3, "current", "scheduled"]
    assert not Deadline.objects.filter(failures__gt=0).exists()


def test_a_stale_deadline_does_nothing_to_a_reopened_incident(day_shift, cast):
    fire = day_shift("2025-07-01")
    unit = fire.unit("Engine 1")
    fire.dispatch.post("demobilizations/", check_in=unit, release_at=from_now(hours=3))
    stale = list(Deadline.objects.filter(status="pending").values_list("id", flat=True))
    fire.do("close", release_all=True)
    fire.do("reopen", reason="Rekindle")
    assert not Deadline.objects.filter(status="pending").exists()
    # As if the canceling had missed them: each must find for itself that it no longer applies.
    Deadline.objects.filter(id__in=stale).update(status="pending")
    before = cast.admin.get("rules/")["cursor"]
    fire.wait(20 * 24 * 60)
    since = {each["type"] for each in cast.admin.all(f"events/?after={before}")}
    assert since == {"deadline.passed"}


def test_extending_a_period_moves_the_next_its_meetings_and_its_deadlines(day_shift, cast):
    fire = day_shift("2025-07-01")
    assert meetings(fire) == ["01 0900", "01 1000", "01 1200", "01 1400", "01 1730"]
    first = fire.all("operational-periods")[0]["id"]
    fire.dispatch.patch(f"operational-periods/{first}/", ends_at=local("2025-07-01 20:00"))
    assert periods(fire) == [("01 2000", "current"), ("02 0600", "scheduled")]
    assert meetings(fire) == ["01 1100", "01 1200", "01 1400", "01 1600", "01 1930"]
    fire.wait(12 * 60)
    assert periods(fire)[0] == ("01 2000", "current")
    fire.dispatch.patch(f"operational-periods/{first}/", ends_at=from_now())
    assert periods(fire)[:2] == [("01 1900", "ended"), ("02 0600", "current")]


def test_canceling_the_next_period_stops_the_pattern_and_its_meetings(day_shift):
    fire = day_shift("2025-07-01")
    fire.act("operational-periods", fire.all("operational-periods")[1]["id"], "cancel")
    fire.wait(24 * 60)
    assert (periods(fire), meetings(fire)) == ([("01 1800", "ended"), ("02 0600", "cancelled")], [])


def test_a_meeting_is_called_a_quarter_of_an_hour_before(day_shift, cast):
    fire = day_shift("2025-07-01")

    def called():
        return [each["title"] for each in cast.admin.all("meetings/") if each["reminded_at"]]

    fire.wait(104)
    assert called() == []
    fire.wait(2)
    assert called() == ["Objectives meeting"]


def test_the_calendar_feed_needs_no_sign_in_and_ends_with_its_owners_access(day_shift, cast):
    fire = day_shift("2025-07-01")
    awkward = "Budget; END:VEVENT, again"
    fire.dispatch.post("meetings/", scope=fire.id, title=awkward, starts_at=from_now(hours=1))
    address = cast.member.get(f"meetings/feed/?scope={fire.id}")["url"]
    events = Calendar.from_ical(Client().get(address).content).events
    assert [str(each["summary"]) for each in events[:3]] == [
        "Mill: Operational period 1",
        "Mill: Operational period 2",
        f"Mill: {awkward}",
    ]
    assert events[1].start == local("2025-07-01 18:00")
    assert Client().get(address.replace(".ics", "x.ics")).status_code == 404
    fire.do("restrict", cast.commander, reason="A crime scene")
    assert Client().get(address).status_code == 404


def test_a_calendar_feed_outlasts_a_second_factor_but_not_a_password(cast):
    address = cast.member.get(f"meetings/feed/?scope={cast.incident}")["url"]
    Account.objects.filter(id=cast.member.account).update(has_second_factor=True)
    assert Client().get(address).status_code == 200
    cast.admin.post(f"accounts/{cast.member.account}/set-password/", password="a few long words")
    assert Client().get(address).status_code == 404


def test_an_area_command_has_periods_of_its_own_until_it_stands_down(basin):
    basin.planner.post("area-periods/", area_command=basin.id, ends_at=from_now(hours=12))
    basin.wait(hours=14)

    def statuses():
        return [each["status"] for each in basin.admin.all("area-periods/")]

    assert statuses() == ["ended", "current", "scheduled"]
    basin.chief.post(f"{basin.address}stand-down/")
    assert statuses() == ["ended", "ended", "cancelled"]


def test_a_long_extension_leaves_no_sliver_and_the_next_shift_is_still_briefed(planning):
    fire = planning.fire
    fire.wait(11 * 60 + 45)
    fire.dispatch.patch(f"operational-periods/{planning.present}/", ends_at=from_now(hours=12))
    coming = fire.get("operational-periods", planning.coming)
    begins, ends = (datetime.fromisoformat(coming[name]) for name in ("starts_at", "ends_at"))
    assert ends - begins > timedelta(hours=10)
    briefing = max(
        datetime.fromisoformat(each["starts_at"]) for each in fire.dispatch.all("meetings/")
    )
    assert begins - briefing == timedelta(minutes=30)
