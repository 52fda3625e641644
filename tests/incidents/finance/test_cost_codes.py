from collections import Counter

from tests.services import shared_file
from tests.support.assistance import by_day, reasons
from tests.support.importing import attempt, counts, load, places

SCHEDULE = """Cost Code;Equipment;Unit;2025 Rates
9001;Pumper;Hour;$100,50
9002;Brush truck;hr;$1.080,25
9003.1;Pickup;Mile;$0,655
"""


def test_femas_schedule_imports_whole_and_prices_twelve_hours_of_an_engine(flood, cast):
    schedule = shared_file("fema/fema-equipment-rates-2025.csv")
    report = load("equipment-rates", schedule)
    assert (counts(report), report.warnings) == ((465, 0, 0, 0), [])
    assert counts(load("equipment-rates", schedule)) == (0, 0, 465, 0)
    lines = {each["cost_code"]: each for each in cast.member.all("equipment-rates/")}
    assert Counter(each["unit"] for each in lines.values()) == {"hour": 462, "mile": 3}
    assert (lines["8075"]["unit"], lines["8075.1"]["unit"]) == ("hour", "mile")

    flood.code("8680", kind="engine")
    flood.works("Engine 1", "10-27 17:00", "10-28 06:00", waits_until="10-27 18:00")
    own = flood.own()
    assert (own["totals"]["equipment"], own["standby_total"]) == ("1949.28", "162.44")
    assert by_day(own["equipment"], cost_code="8680") == {"10-27": 6, "10-28": 6}
    assert own["standby"][0]["mostly_used_on"] == ["2025-10-27"]
    assert reasons(own) == {("Engine 1", "pay")}


def test_a_bad_row_is_named_and_a_dated_schedule_leaves_earlier_incidents_alone(flood, cast):
    bad = "code,equipment,unit,rate\n1,Saw,fortnight,2\n2,Saw,hour,\n3,Saw,hour,-1\n4,,hour,1\n"
    assert places(attempt("equipment-rates", bad).errors) == [
        (2, "unit"),
        (3, "rate"),
        (4, "rate"),
        (5, "equipment"),
    ]
    load("equipment-rates", SCHEDULE)
    flood.code("9001", kind="engine")
    flood.works("Engine 1", "10-27 08:00", "10-27 09:00")
    newer = "code,equipment,rate\n9001,Pumper,120\n"
    load("equipment-rates", newer, values={"effective_date": "2025-10-21"})
    assert flood.own()["total"] == "100.50"
    assert "past incidents" in str(attempt("equipment-rates", newer, dry_run=True).warnings)
    load("equipment-rates", newer, values={"effective_date": "2025-10-20"})
    assert flood.own()["total"] == "120.00"
    line = {"cost_code": "1", "equipment": "Saw", "rate": 1}
    assert cast.dispatcher.send("POST", "equipment-rates/", line).status_code == 403


def test_the_closest_code_applies_and_some_go_by_the_mile(flood, cast):
    load("equipment-rates", SCHEDULE)
    flood.rate(unit_hour="7", person_hour="1")
    flood.code("9002", kind="engine")
    flood.code("9001", kind="engine")
    flood.code("9002", kind="engine", type=6)
    hour = "10-27 08:00", "10-27 09:00"
    for name, details in [("Engine 1", {}), ("Brush 6", {"type": 6}), ("Boat 1", {"kind": "boat"})]:
        flood.works(name, *hour, **details)
    pickup = flood.works("Utility 1", *hour)
    own_code = flood.code(
        "9003.1", scope=flood.id, resource=flood.fire.get("check-ins", pickup)["resource"]
    )
    assert reasons(flood.own()) == {("Utility 1", "miles")}

    def priced():
        return {row["name"]: (row["cost_code"], row["amount"]) for row in flood.own()["equipment"]}

    trip = flood.dispatch.post("mileage/", check_in=pickup, miles="10")["id"]
    flood.fire.act("mileage", trip, "amend", miles="100", reason="A slip")
    assert priced() == {
        "Boat 1": (None, "7.00"),
        "Brush 6": ("9002", "1080.25"),
        "Engine 1": ("9001", "100.50"),
        "Utility 1": ("9003.1", "65.50"),
    }
    flood.id = flood.fire.do("merge", into=flood.another().id)["id"]
    assert priced()["Utility 1"] == ("9003.1", "65.50")
    flood.fire.act("code-assignments", own_code, "strike", reason="Wrong")
    assert priced()["Utility 1"] == ("9001", "100.50")

    for wrong in [{"cost_code": "1", "kind": "boat"}, {"cost_code": "9001"}]:
        assert cast.admin.refused("code-assignments/", scope=cast.agency, **wrong) == "invalid"
    assert cast.member.all("code-assignments/") == cast.member.all("mileage/") == []
