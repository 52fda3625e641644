from datetime import UTC, datetime

import time_machine

from core.deadlines.sweep import sweep
from core.deadlines.timers import TIMERS, Timer
from tests.cast import id_in
from tests.client import from_now


def test_missed_periods_roll_over_by_the_wall_clock_across_a_clock_change(cast):
    with time_machine.travel(datetime(2025, 3, 8, 15, tzinfo=UTC)) as clock:
        times = {"starts_at": "2025-03-08T06:00:00-08:00", "ends_at": "2025-03-08T18:00:00-08:00"}
        cast.add("operational-periods", **times)
        overlap = cast.commander.refused("operational-periods/", incident=cast.incident, **times)
        assert overlap == "period_overlap"
        clock.move_to(datetime(2025, 3, 10, 2, tzinfo=UTC))
        sweep()
        sweep()
    assert [(p["ends_at"], p["status"]) for p in cast.commander.all("operational-periods/")] == [
        ("2025-03-09T02:00:00Z", "ended"),
        ("2025-03-09T13:00:00Z", "ended"),
        ("2025-03-10T01:00:00Z", "ended"),
        ("2025-03-10T13:00:00Z", "current"),
    ]


def test_closing_cancels_deadlines(cast):
    cast.add("operational-periods", ends_at=from_now(hours=1))
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert cast.admin.all("deadlines/?status=pending") == []


def test_a_timer_opens_a_demobilization_but_never_releases(cast):
    unit = cast.add("check-ins", name="Engine 1")
    plan = cast.commander.post(
        "demobilizations/", check_in=id_in(unit), release_at=from_now(hours=2)
    )
    address = f"demobilizations/{plan['id']}/"
    with time_machine.travel(from_now(hours=3)):
        sweep()
        assert cast.commander.get(address)["status"] == "open"
        assert cast.commander.advisories(cast.incident) == ["demob_overdue"]
        cast.commander.post(f"{unit}release/")
    assert cast.commander.get(address)["status"] == "completed"
    assert cast.commander.advisories(cast.incident) == []


def test_a_failing_deadline_blocks_no_other_and_is_retried(cast, monkeypatch):
    unit = id_in(cast.add("check-ins", name="Engine 1"))
    cast.add("operational-periods", ends_at=from_now(minutes=30))
    cast.commander.post("demobilizations/", check_in=unit, release_at=from_now(hours=2))

    def passed():
        return {each["kind"] for each in cast.admin.all("deadlines/?status=passed")}

    with time_machine.travel(from_now(minutes=90)) as clock:
        with monkeypatch.context() as broken:
            broken.setitem(TIMERS, "period_rollover", Timer("", lambda actor, record: 1 / 0))
            sweep()
        assert passed() == {"demobilization_opening"}
        clock.shift(10)
        sweep()
    assert passed() == {"demobilization_opening", "period_rollover"}
