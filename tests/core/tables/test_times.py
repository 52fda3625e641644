from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import pytest

from core.tables.errors import CellError
from core.tables.times import DateOrder, date_orders_shown, on_day, read_clock, read_time

ZONE = ZoneInfo("America/Denver")


def read(cell, order=None):
    return read_time(cell, zone=ZONE, order=order)


@pytest.mark.parametrize(
    "cell",
    [
        "2024-07-15T12:00:00Z",
        "2024-07-15 06:00",
        "2024-07-15 0600",
        "2024/07/15 12:00:00+00",
        "7/15/2024 6:00 AM",
        "7/15/24 0600 hrs",
        "0600 07/15/2024",
        "15.07.2024 06:00",
        "Monday, July 15, 2024 at 6 am",
        "15-Jul-24 06:00",
        "15 JUL 2024 0600",
        "Jul 15 2024 05:00 PDT",
        "Jul 15 2024 04:00 UTC-8",
        "202407150600",
        45488.25,
        "45488,25",
        1721044800,
        1721044800000,
        "1721044800000.0",
        datetime.combine(date(2024, 7, 15), time(6)),
    ],
)
def test_every_form_gives_the_same_moment(cell):
    assert read(cell).isoformat() == "2024-07-15T12:00:00+00:00"


@pytest.mark.parametrize("cell", [date(2024, 1, 15), "20240115", "1/14/2024 2400"])
def test_a_day_starts_at_local_midnight(cell):
    assert read(cell).isoformat() == "2024-01-15T07:00:00+00:00"


def test_the_order_settles_a_date_with_two_meanings():
    assert read("03/04/2024", DateOrder.MONTH_FIRST).month == 3
    assert read("03/04/2024", DateOrder.DAY_FIRST).month == 4
    assert read("04/04/2024").month == 4


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("03/04/2024", "Set the date order"),
        ("2024-03-10 02:30", "was skipped in America/Denver"),
        ("2024-11-03 01:30", "occurred twice .* -0600 or -0700"),
        ("2024-07-15 06:00 XYZ", "“XYZ” is not known"),
        *(
            (cell, "not a full date")
            for cell in ("0600", "July 2024", "July 15", "2/30/2024", "soon", "9999-12-31 23:00")
        ),
    ],
)
def test_a_refusal_names_its_cause(cell, cause):
    with pytest.raises(CellError, match=cause):
        read(cell)


@pytest.mark.parametrize(
    ("cells", "orders"),
    [
        (["3/4/2024", "3/14/2024"], {DateOrder.MONTH_FIRST}),
        (["3/4/2024", "14/3/2024 06:00"], {DateOrder.DAY_FIRST}),
        (["3/4/2024", "2024-03-14"], set()),
        (["3/14/2024", "14/3/2024"], set(DateOrder)),
    ],
)
def test_the_order_is_learnt_from_the_file(cells, orders):
    assert date_orders_shown(cells) == orders


@pytest.mark.parametrize(
    "cell", ["0600", "600", 600.0, "6:00", "06:00:00", "0600 hrs", "6:00 AM", 0.25, time(6)]
)
def test_a_time_of_day(cell):
    assert read_clock(cell) == "06:00:00"


@pytest.mark.parametrize("cell", ["2025-01-31", "45688", "1/31/25 0600", "soon"])
def test_what_is_not_a_time_of_day(cell):
    assert read_clock(cell) is None


@pytest.mark.parametrize("day", ["2025-01-31", "45688", date(2025, 1, 31), "2025-01-31 00:00:00"])
def test_a_date_and_a_time_in_columns_of_their_own(day):
    assert on_day(day, "06:00:00") == "2025-01-31 06:00:00"
