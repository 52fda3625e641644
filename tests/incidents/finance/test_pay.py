from tests.support.assistance import at, by_day, reasons


def test_daily_overtime_and_benefits_follow_local_days_across_a_clock_change(flood):
    benefits = {"benefits_percent": 40, "overtime_benefits_percent": 10}
    flood.rate(person_hour="20", overtime_after_daily_hours=8, **benefits)
    flood.works("Engine 1", "11-01 14:00", "11-03 02:00")

    own = flood.own()
    assert by_day(own["labor"], pay="regular") == {"11-01": 8, "11-02": 8, "11-03": 2}
    assert by_day(own["labor"], pay="overtime") == {"11-01": 2, "11-02": 17}
    assert {(row["pay"], row["price"], row["benefits"]) for row in own["labor"]} == {
        ("regular", "20.0000", "8.0000"),
        ("overtime", "30.0000", "3.0000"),
    }
    assert {row["week"] for row in own["labor"]} == {"2025-10-26", "2025-11-02"}
    assert (own["totals"]["regular_labor"], own["totals"]["overtime_labor"]) == ("504.00", "627.00")


def test_a_work_week_counts_hours_at_other_incidents_but_not_restricted_ones_or_exercises(flood):
    flood.rate(
        person_hour="10",
        overtime_hour="17",
        overtime_after_weekly_hours=40,
        week_starts_on="wednesday",
    )
    first = flood.another()
    flood.another(nature="exercise").works("Engine 1", "10-22 00:00", "10-23 00:00")
    first.works("Engine 1", "10-26 00:00", "10-27 12:00")
    flood.works("Engine 1", "10-28 14:00", "10-29 03:00")

    assert by_day(flood.own()["labor"], pay="regular") == {"10-28": 4, "10-29": 3}
    assert by_day(flood.own()["labor"], pay="overtime") == {"10-28": 6}
    assert flood.own(first)["total"] == "532.00"
    first.fire.do("establish-command", person=flood.cast.commander.person, post="Lot")
    first.fire.do("restrict", reason="A crime")
    assert by_day(flood.own()["labor"], pay="overtime") == {}


def test_a_person_has_their_own_pay_and_the_agencys_policy_and_a_relief_starts_afresh(flood, cast):
    ana = cast.admin.post("people/", agency=cast.agency, name="Ana Vale", rank="Captain")["id"]
    flood.rate(person_hour="20", overtime_after_daily_hours=8, benefits_percent=25)
    flood.rate(person=ana, person_hour="40")
    crew = {"crew": ["Ana Vale", "Bo Lind"], "occurred_at": at("10-27 00:00")}
    unit = flood.fire.unit("Engine 1", personnel=2, **crew)
    relief = {"crew": ["Ana Vale", "Cy Marsh"], "occurred_at": at("10-27 06:00")}
    flood.dispatch.patch(f"check-ins/{unit}/", **relief)
    flood.fire.act("check-ins", unit, "release", occurred_at=at("10-27 10:00"))

    assert {(r["name"], r["title"], r["pay"], r["amount"]) for r in flood.own()["labor"]} == {
        ("Ana Vale", "Captain", "regular", "400.00"),
        ("Ana Vale", "Captain", "overtime", "150.00"),
        ("Bo Lind", "", "regular", "150.00"),
        ("Cy Marsh", "", "regular", "100.00"),
    }
    assert cast.admin.refused("rates/", scope=cast.other_agency, person=ana) == "invalid"
    assert cast.admin.refused("rates/", scope=cast.agency, person=ana, unit_hour=5) == "invalid"


def test_a_daily_rate_is_charged_once_a_day_however_often_a_unit_checks_in(flood):
    flood.rate(unit_day="500", person_day="200", benefits_percent=10, standby_percent=50)
    other = flood.another()
    flood.works("Engine 1", "10-26 22:00", "10-27 06:00", waits_until="10-27 01:00")
    flood.works("Engine 1", "10-27 08:00", "10-27 09:00")
    other.works("Engine 1", "10-27 12:00", "10-28 01:00")

    own = flood.own(other)
    assert by_day(own["labor"], measure="day") == {"10-26": 1, "10-27": 1, "10-28": 1}
    assert by_day(own["equipment"]) == {"10-27": 1, "10-28": 1}
    assert (own["total"], own["standby_total"], reasons(own)) == ("1660.00", "250.00", set())


def test_corrections_amendments_and_strikes_reach_the_summaries(flood):
    flood.rate(person_hour="20", unit_hour="1")
    unit = flood.works("Engine 1", "10-27 08:00", "10-27 12:00")
    callback = {"starts_at": at("10-27 10:00"), "ends_at": at("10-27 12:00"), "pay": "overtime"}
    flood.dispatch.post("time-corrections/", check_in=unit, duty="work", reason="Off", **callback)
    flood.dispatch.post("mileage/", check_in=unit, miles=5)
    assert flood.own()["totals"]["overtime_labor"] == "60.00"
    assert reasons(flood.own()) == {("Engine 1", "cost_code")}

    flood.fire.act("check-ins", unit, "amend", checked_in_at=at("10-27 07:00"), reason="Earlier")
    assert flood.own()["totals"]["regular_labor"] == "60.00"
    flood.fire.act("check-ins", unit, "strike", reason="Never came")
    assert (flood.summaries(), flood.fire.all("mileage")) == ({}, [])
