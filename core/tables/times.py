"""Reads dates and times in the many formats that people and programs use."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from enum import StrEnum

from core.tables.errors import CellError
from core.tables.table import Cell
from core.tables.values import read_text


class DateOrder(StrEnum):
    MONTH_FIRST = "month-first"
    DAY_FIRST = "day-first"


class UnknownDateOrder(CellError):
    pass


UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
SPREADSHEET_EPOCH = datetime.combine(date(1899, 12, 30), time.min)
SECONDS_PER_DAY = 86_400

SERIAL = re.compile(r"\d{5}([.,]\d+)?")
COMPACT = re.compile(r"((?:19|20)\d{6})(\d{4}|\d{6})?")
EPOCH_SECONDS = re.compile(r"\d{9,10}(\.\d+)?")
EPOCH_MILLISECONDS = re.compile(r"-?\d{11,13}(\.0+)?|0")
NUMERIC_DATE = re.compile(r"(?<![\d:./-])(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
CLOCK_SUFFIX = re.compile(r"(?<=\d\d) ?(hours|hrs?|h)\b\.?", re.IGNORECASE)
CLOCK = re.compile(
    r"(?P<hour>\d\d?):?(?P<minute>\d\d)(?::(?P<second>\d\d))? ?(?:(?P<half>[ap])\.?m\.?)?",
    re.IGNORECASE,
)
MIDNIGHT = re.compile(r"[ T]0?0:00(:00)?$")
END_OF_DAY = re.compile(r"(?<=[ T])24:?00(:00)?(?!\d)")
# dateutil would read UTC-8 the POSIX way, as eight hours ahead.
OFFSET_PREFIX = re.compile(r"(UTC|GMT) ?(?=[-+]\d)")
ZONE_OFFSETS = {
    **{"UTC": 0, "GMT": 0, "Z": 0, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6},
    **{"MST": -7, "PDT": -7, "PST": -8, "AKDT": -8, "AKST": -9, "HST": -10},
}


def date_orders_shown(cells: Iterable[Cell]) -> set[DateOrder]:
    """Return the date orders used by the unambiguous dates in these cells."""
    dates = (NUMERIC_DATE.search(cell) for cell in cells if isinstance(cell, str))
    return {order for found in dates if found and (order := _evident_order(found))}


def read_clock(cell: Cell) -> str | None:
    """Read a time of day as HH:MM:SS. A spreadsheet may have turned 0600 into 600 or 0.25."""
    if isinstance(cell, float) and 0 < cell < 1:
        cell = timedelta(seconds=round(cell * SECONDS_PER_DAY))
    text = CLOCK_SUFFIX.sub("", read_text(cell)).strip()
    found = CLOCK.fullmatch(text.zfill(4) if text.isdecimal() else text)
    if found is None:
        return None
    hour, minute = int(found["hour"]), int(found["minute"])
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    return f"{hour:02}:{minute:02}:{found['second'] or '00'}"


def on_day(day: Cell, clock: str) -> str:
    """Combine a date and a time of day from separate columns."""
    text = read_text(day)
    if moment := _from_number(text):
        text = moment.date().isoformat()
    return f"{MIDNIGHT.sub('', text)} {clock}"


def read_time(cell: Cell, *, zone: tzinfo, order: DateOrder | None) -> datetime:
    """Return the time in UTC. A time without an offset is in `zone`. A date alone is midnight."""
    text = read_text(cell)
    try:
        moment = _from_number(text) or _from_words(text, order)
        return (moment if moment.tzinfo else _localize(moment, zone)).astimezone(UTC)
    except CellError:
        raise
    except (ValueError, ArithmeticError) as error:
        raise CellError(
            f"“{text}” is not a full date. Write it like 2025-01-31 or 2025-01-31 18:00."
        ) from error


def _from_number(text: str) -> datetime | None:
    if SERIAL.fullmatch(text):
        days = float(text.replace(",", "."))
        return SPREADSHEET_EPOCH + timedelta(seconds=round(days * SECONDS_PER_DAY))
    if compact := COMPACT.fullmatch(text):
        return datetime.fromisoformat(f"{compact[1]}T{compact[2] or '00'}")
    if EPOCH_SECONDS.fullmatch(text):
        return UNIX_EPOCH + timedelta(seconds=float(text))
    if EPOCH_MILLISECONDS.fullmatch(text):
        return UNIX_EPOCH + timedelta(milliseconds=float(text))
    return None


def _from_words(text: str, order: DateOrder | None) -> datetime:
    with suppress(ValueError):
        return datetime.fromisoformat(text)

    from dateutil import parser

    if found := NUMERIC_DATE.search(text):
        text = f"{_month_first(found, order)} {text[: found.start()]} {text[found.end() :]}"
    text, extra_days = END_OF_DAY.subn("00:00", OFFSET_PREFIX.sub("", CLOCK_SUFFIX.sub("", text)))
    # dateutil fills gaps from a default, so two defaults that disagree expose a partial date.
    first, second = (
        parser.parse(text, default=datetime.combine(default, time.min), tzinfos=_named_zone)
        for default in (date(2000, 1, 1), date(2004, 3, 3))
    )
    if first != second:
        raise ValueError("the year, month or day is missing")
    return first + timedelta(days=extra_days)


def _evident_order(found: re.Match[str]) -> DateOrder | None:
    first, second = int(found[1]), int(found[3])
    if first <= 12 < second:
        return DateOrder.MONTH_FIRST
    return DateOrder.DAY_FIRST if second <= 12 < first else None


def _month_first(found: re.Match[str], order: DateOrder | None) -> str:
    first, second, year = int(found[1]), int(found[3]), found[4]
    order = _evident_order(found) or order
    if order is None and first != second and max(first, second) <= 12:
        raise UnknownDateOrder(
            f"“{found[0]}” could have the month or the day first. "
            "Set the date order (--date-order) to month-first or day-first, or write 2025-01-31."
        )
    return (
        f"{second}/{first}/{year}" if order is DateOrder.DAY_FIRST else f"{first}/{second}/{year}"
    )


def _named_zone(name: str | None, offset: int | None) -> tzinfo | None:
    if offset is not None:
        return timezone(timedelta(seconds=offset))
    if name is None:
        return None
    if name not in ZONE_OFFSETS:
        raise CellError(f"The time zone “{name}” is not known. Write an offset such as -08:00.")
    return timezone(timedelta(hours=ZONE_OFFSETS[name]))


def _localize(moment: datetime, zone: tzinfo) -> datetime:
    before, after = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if before.utcoffset() == after.utcoffset():
        return before
    problem = "occurred twice" if before.timestamp() < after.timestamp() else "was skipped"
    raise CellError(
        f"{moment:%Y-%m-%d %H:%M} {problem} in {zone} when the clocks changed. "
        f"Add the intended offset: {before:%z} or {after:%z}."
    )
