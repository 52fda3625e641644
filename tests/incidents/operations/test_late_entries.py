"""Word that waited on a bad link is kept, and does not overwrite what is newer."""

from tests.support.client import from_now


def test_an_older_reading_or_status_is_logged_and_not_applied(start, cast):
    fire = start()
    unit = fire.unit("Engine 1")
    fire.wait(10)
    earlier = {"occurred_at": from_now(minutes=-5)}
    fire.act("check-ins", unit, "report-air", air_psi=900)
    fire.act("check-ins", unit, "set-status", status="out_of_service", out_for="mechanical")
    fire.act("check-ins", unit, "report-air", air_psi=4000, **earlier)
    after = fire.act("check-ins", unit, "set-status", status="available", **earlier)
    assert (after["air_psi"], after["out_for"]) == (900, "mechanical")
    late = [e["summary"] for e in cast.admin.all("events/") if e["type"].endswith("reported_late")]
    assert [each.partition(" (")[0] for each in late] == [
        "Engine 1 had 4,000 psi",
        "Engine 1 was available",
    ]


def test_a_late_exit_does_not_end_a_second_entry(start):
    fire = start()
    unit = fire.unit("Engine 1")
    first, second = fire.enter(unit), fire.enter(unit)
    fire.act("zone-entries", first, "end")
    assert [each["id"] for each in fire.board["zone_entries"]] == [second]


def test_an_arrival_or_an_entry_is_not_refused_for_what_was_typed_after_it(start):
    fire = start()
    ordered = fire.do("order-resource", name="Engine 1")
    unit = fire.unit("Engine 1", occurred_at=from_now(minutes=-5))
    entry = fire.enter(unit, occurred_at=from_now(minutes=-4))
    assert fire.get("zone-entries", entry)["started_at"] == ordered["ordered_at"]


def test_a_report_on_a_replaced_order_reaches_the_log(start, cast):
    fire = start()
    unit = fire.unit("Engine 1")
    first = fire.order(unit, "Search")
    fire.order(unit, "Vent", reassign=True)
    assert fire.act("orders", first, "unable", report="Floor gone")["status"] == "cancelled"
    assert "Floor gone" in cast.admin.all("events/")[-1]["summary"]
    assert fire.get("check-ins", unit)["task"] == "Vent"


def test_reports_to_a_merged_duplicate_reach_the_true_incident(start):
    true, duplicate = start(), start()
    duplicate.do("merge", into=true.id)
    duplicate.add("hazards", description="Wires down")
    duplicate.add("patients", tag="1", category="minor")
    assert (len(true.all("hazards")), len(true.all("patients"))) == (1, 1)
