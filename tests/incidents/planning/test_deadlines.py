import time_machine

from core.deadlines.sweep import sweep
from core.deadlines.timers import TIMERS, Timer
from tests.support.cast import id_in
from tests.support.client import from_now


def test_closing_cancels_deadlines(cast):
    cast.add("operational-periods", ends_at=from_now(hours=1))
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert cast.admin.all("deadlines/?status=pending") == []


def test_a_failing_deadline_blocks_no_other_and_is_retried(cast, monkeypatch):
    unit = id_in(cast.add("check-ins", name="Engine 1"))
    cast.add("operational-periods", ends_at=from_now(minutes=30), next_period_hours=None)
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
