from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from incidents.finance.costs import apportion
from tests.support.client import from_now

NOON = datetime(2025, 7, 1, 12, tzinfo=UTC)


def at(hours):
    return (NOON + timedelta(hours=hours)).isoformat()


def costs(fire, until=12):
    return fire.dispatch.get(f"incidents/{fire.id}/costs/?until={at(until).replace('+', '%2B')}")


@pytest.fixture
def fire(start, clock, cast):
    """An engine of three waits an hour, works five, rests four, works one, and is released."""
    clock.move_to(NOON + timedelta(hours=12))
    fire = start()
    rate = {"unit_hour": "100", "person_hour": "30.10", "standby_percent": 50}
    cast.admin.post("rates/", scope=cast.agency, **rate)
    for begins, ends in [(0, 4), (4, 11.5)]:
        fire.add("operational-periods", starts_at=at(begins), ends_at=at(ends))
    fire.engine = unit = fire.unit("Engine 1", occurred_at=at(0))
    fire.order(unit, "Attack", occurred_at=at(1))
    resting = {"status": "out_of_service", "out_for": "rest"}
    fire.act("check-ins", unit, "set-status", occurred_at=at(6), **resting)
    fire.order(unit, "Mop up", reassign=True, occurred_at=at(10))
    fire.act("check-ins", unit, "release", occurred_at=at(11))
    return fire


def test_time_comes_from_the_statuses_and_is_split_by_period(fire, cast):
    found = costs(fire)
    columns = ["period_number", "work_hours", "standby_hours", "equipment", "personnel"]
    assert [[line[name] for name in columns] for line in found["time"]] == [
        [1, "3.00", "1.00", "350.00", "361.20"],
        [2, "3.00", "0.00", "300.00", "270.90"],
    ]
    assert (found["total"], found["by_period"]) == ("1282.10", {"1": "711.20", "2": "570.90"})
    assert (found["by_agency"], found["by_kind"]) == (
        {cast.agency: "1282.10"},
        {"engine": "1282.10"},
    )
    assert costs(fire, until=1)["total"] == "140.30"


def test_a_correction_overrides_the_statuses_until_it_is_struck(fire):
    travel = {"starts_at": at(-2), "ends_at": at(0), "duty": "work", "people": 2}
    made = fire.dispatch.post("time-corrections/", check_in=fire.engine, reason="Travel", **travel)
    assert costs(fire)["by_period"]["none"] == "320.40"
    fire.act("time-corrections", made["id"], "strike", reason="Wrong unit")
    assert costs(fire)["total"] == "1282.10"


def test_the_closest_rate_applies_from_its_own_time_and_a_missing_one_is_flagged(fire, cast):
    cast.admin.post("rates/", scope=cast.agency, kind="dozer", unit_hour="999")
    agreed = {"scope": fire.id, "agency": cast.agency, "unit_hour": "10", "effective_at": at(4)}
    fire.dispatch.post("rates/", **agreed)
    fire.unit("Engine 70", agency=cast.other_agency, occurred_at=at(11.5))
    assert [(line["amount"], line["lacks_rate"]) for line in costs(fire)["time"]] == [
        ("711.20", False),
        ("30.00", False),
        ("0.00", True),
    ]


def test_shares_add_up_to_the_cent_and_say_who_owes_whom(fire, cast):
    fire.add("participations", agency=cast.other_agency, role="jurisdictional")
    fire.add("commanders", person=cast.outsider.person)
    bought = {"description": "Meals", "amount": "17.91", "purchased_at": at(5)}
    fire.add("purchases", agency=cast.other_agency, **bought)
    assert sorted(each["bears"] for each in costs(fire)["shares"]) == ["650.00", "650.01"]
    fire.add("cost-shares", parts={cast.agency: 1, cast.other_agency: 2})
    assert [(each["bears"], each["balance"]) for each in costs(fire)["shares"]] == [
        ("433.34", "848.76"),
        ("866.67", "-848.76"),
    ]
    assert fire.refuses_to_add("cost-shares", parts={cast.county: 1}) == "not_jurisdictional"


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.decimals(-(10**9), 10**9, places=2),
    st.lists(st.decimals(0, 10**6, places=2), min_size=1, max_size=9).filter(any),
)
def test_any_total_is_divided_exactly_and_each_share_is_within_a_cent(total, parts):
    shares = apportion(total, dict(enumerate(parts)))
    assert sum(shares.values()) == total
    for key, part in enumerate(parts):
        exact = Fraction(total) * Fraction(part) / Fraction(sum(parts))
        assert abs(Fraction(shares[key]) - exact) < Fraction(1, 100)


def test_the_spreadsheet_agrees_with_the_total_and_text_stays_text(fire, cast):
    fire.add(
        "purchases", description="=1+1", vendor="http://a.test", amount="10", purchased_at=at(5)
    )

    def workbook(query=""):
        reply = fire.dispatch.send("GET", f"incidents/{fire.id}/costs.xlsx{query}")
        return load_workbook(BytesIO(reply.content))

    book = workbook()
    amounts = [cell.value for cell in [*book["Time"]["K"][2:], *book["Purchases"]["F"][2:]]]
    assert sum(map(Decimal, map(str, amounts))) == Decimal(costs(fire)["total"])
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in book["Purchases"][3][1:3]] == [
        ("=1+1", "s", None),
        ("http://a.test", "s", None),
    ]
    assert workbook(f"?agency={cast.other_agency}")["Time"].max_row == 2


def test_money_reaches_those_who_keep_it_and_a_claim_fewer_still(fire, cast):
    fire.add("purchases", description="Sandwiches", amount="10")
    claim = {"kind": "injury", "claimant": "Private name", "description": "A burn", "amount": "500"}
    claim = fire.add("claims", cast.commander, **claim)

    def sees(caller):
        everything = str([caller.all(f"{each}/") for each in ["events", "purchases", "claims"]])
        return [words in everything for words in ["Sandwiches", "Private name"]]

    assert [sees(each) for each in (cast.commander, fire.dispatch, cast.admin, cast.member)] == [
        [True, True],
        [True, False],
        [True, False],
        [False, False],
    ]
    for route in ["costs/", "costs.xlsx"]:
        assert cast.member.send("GET", f"incidents/{fire.id}/{route}").status_code == 403
    fire.do("close")
    executive = cast.admin.enroll("executive", cast.agency, role="executive")
    assert fire.act("claims", claim, "resolve", executive, status="settled")["status"] == "settled"


def test_cost_ceiling_near(start, cast):
    fire = start()
    cast.admin.post("rates/", scope=cast.agency, unit_hour="100")
    terms = {"agency": cast.agency, "purpose": "Put it out", "expires_at": from_now(days=7)}
    cast.admin.post("delegations/", scope=fire.id, cost_ceiling=1000, **terms)
    fire.unit("Engine 1")
    fire.wait(7 * 60)
    assert "cost_ceiling_near" not in fire.advisories
    fire.wait(2 * 60)
    assert "near" in fire.advisories["cost_ceiling_near"]
    fire.add("purchases", description="Foam", amount="200")
    assert "over" in fire.advisories["cost_ceiling_near"]


def test_a_wrong_rate_is_struck_and_an_agreed_one_outlives_a_merge(fire, cast):
    terms = {"scope": fire.id, "agency": cast.agency}
    fire.dispatch.post("rates/", unit_hour="500", **terms)
    wrong = fire.dispatch.post("rates/", unit_hour="9000", effective_at=at(2), **terms)["id"]
    fire.act("rates", wrong, "strike", reason="A slip")
    assert costs(fire)["total"] == "3500.00"
    fire.id = fire.do("merge", into=cast.incident)["id"]
    assert costs(fire)["total"] == "3500.00"


def test_hours_that_were_worked_stand_when_a_crew_shrinks_and_none_is_in_the_future(start):
    fire = start()
    unit = fire.unit("Engine 1")
    fire.unit("Engine 2", personnel=None)
    fire.wait(120)
    fire.dispatch.patch(f"check-ins/{unit}/", personnel=1)
    fire.wait(60)
    lines = fire.dispatch.get(f"incidents/{fire.id}/costs/?until=2100-01-01T00:00:00Z")["time"]
    found = [(each["person_hours"], each["lacks_headcount"]) for each in lines]
    assert found == [("7.00", False), ("0.00", True)]
    bought = {"description": "Meals", "amount": "5", "purchased_at": from_now(days=1)}
    assert fire.refuses_to_add("purchases", **bought) == "invalid"


def test_a_restricted_incidents_claims_stay_with_its_last_commander(start, cast):
    fire = start()
    claim = fire.add(
        "claims", cast.commander, kind="damage", claimant="Orchard", description="Fence"
    )
    fire.do("restrict", reason="A crime")
    fire.do("close")
    assert (
        fire.act("claims", claim, "resolve", cast.commander, status="denied")["status"] == "denied"
    )
