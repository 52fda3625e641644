"""Reading a check-in sheet, such as an ICS 211 that was kept on paper or in a spreadsheet."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import orjson
from django.utils import timezone

from agencies.directory.lookup import AGENCY_COLUMNS
from agencies.inventory.import_columns import CAPABILITY_COLUMNS
from core.imports.kinds import Column, Entry
from core.imports.lines import Line
from core.observations import is_future, observed
from core.problems import Invalid
from core.tables.times import read_clock
from core.wording import one_line
from incidents.base.incident.models import Incident

DAY = timedelta(days=1)
CHECK_IN_TIME_ALIASES = [
    "date/time check-in",
    "check-in date/time",
    "check-in time",
    "checked in",
    "check-in",
]
CHECK_IN_TIME_ALIASES += [
    "time in",
    "arrival time",
    "arrived",
    "arrival",
    "on scene",
    "date/time",
    "time",
]
COLUMNS = {
    "incident": Column(
        "The incident's number or name. Required.",
        ["incident number", "incident id", "IrwinID"],
        True,
    ),
    "incident_name": Column(aliases=["fire name", "fire", "event"]),
    **AGENCY_COLUMNS,
    **CAPABILITY_COLUMNS,
    "person": Column(aliases=["overhead name"]),
    "leader": Column("The leader's name.", ["leader's name", "leader name", "officer", "captain"]),
    "crew": Column(aliases=["crew names", "crew members"]),
    "contact": Column(
        "A phone number or a radio channel.",
        ["incident contact information", "contact information", "phone", "cell", "radio"],
    ),
    "location": Column("Where the unit checked in.", ["check-in location"], is_common=True),
    "order_number": Column(
        "For example, E-12.", ["order request", "request number", "order no", "request no", "order"]
    ),
    "date": Column(aliases=["check-in date", "date in", "arrival date", "day"], is_common=True),
    "checked_in_at": Column(
        "For example, 2025-01-31 0600, in the incident's time zone.", CHECK_IN_TIME_ALIASES
    ),
    "released_at": Column(
        "When the unit was released, if it has left.",
        ["released", "release time", "time out", "check-out time", "demob"],
    ),
    "release_date": Column(aliases=["date out", "date released", "check-out date", "demob date"]),
    "ordered_at": Column(aliases=["ordered", "time ordered"]),
    "expected_at": Column(aliases=["ETA"]),
    "works_until": Column(aliases=["last work day", "LWD"]),
    "id": Column(),
}

NO_DAY = "This is a time with no date. Add a date column, or use --set date=2025-01-31."
DATE_ASSUMED = "The times have no date, so each is read as the most recent occurrence of that time."
TOO_EARLY = (
    "Some units, such as the one in row {row}, arrived more than a day before the incident started."
)


@dataclass
class SheetCheckIn:
    """One unit's time at an incident, and the rows that describe it."""

    entries: list[Entry]
    ordered_at: datetime | None
    checked_in_at: datetime | None
    released_at: datetime | None

    @property
    def began_at(self) -> datetime | None:
        return self.checked_in_at or self.ordered_at


def check_ins_in(entries: list[Entry]) -> Iterator[SheetCheckIn]:
    """Group a unit's rows into check-ins.

    If a unit is listed again before it has left, as on daily sheets, the rows are one check-in.
    """
    now = timezone.now()
    each_row = (SheetCheckIn([entry], *entry.more["times"]) for entry in entries)
    stay, *later = sorted(each_row, key=lambda each: each.began_at or each.released_at or now)
    for row in later:
        if stay.released_at and (row.began_at or now) >= stay.released_at:
            yield stay
            stay = row
            continue
        if row.released_at and row.began_at != stay.began_at:
            row.entries[0].line.warn(
                "checked_in_at",
                "The unit had not left yet, so these rows are treated as one check-in.",
            )
        stay.entries += row.entries
        stay.checked_in_at = stay.checked_in_at or row.checked_in_at
        stay.released_at = max(filter(None, [stay.released_at, row.released_at]), default=None)
    yield stay


def times_in(line: Line, incident: Incident) -> list[datetime | None]:
    """Return the times when the unit was ordered, checked in and released."""
    zone = incident.time_zone
    times = {name: time_in(line, name, incident) for name in ("ordered_at", "checked_in_at")}
    start = times["checked_in_at"]
    if day := line.cell("release_date"):
        end = line.time("released_at", zone, day=day) or line.time("release_date", zone)
    elif start and read_clock(line.cell("released_at") or ""):
        # The release may be on the next day, as in a check-in at 2200 and a release at 0300.
        days = [start.astimezone(ZoneInfo(zone)).date() + DAY * n for n in (0, 1)]
        ends = [line.time("released_at", zone, day=each) for each in days]
        end = next(each for each in ends if each and each >= start)
    else:
        end = time_in(line, "released_at", incident)
    if start and end and end < start:
        raise Invalid("The release time cannot be before the check-in time.", field="released_at")
    if start and start < incident.started_at - DAY:
        line.source.note(TOO_EARLY, row=str(line.row.number))
    times["released_at"] = end
    return [moment and observed(moment, name) for name, moment in times.items()]


def time_in(line: Line, name: str, incident: Incident) -> datetime | None:
    zone, cell, now = incident.time_zone, line.cell(name), timezone.now()
    if cell is None and name == "checked_in_at" and line.cell("expected_at") is None:
        return line.time("date", zone)
    if line.cell("date") or cell is None or not read_clock(cell):
        return line.time(name, zone, day=line.cell("date"))
    if incident.started_at < now - DAY:
        raise Invalid(NO_DAY, field=name)
    line.source.note(DATE_ASSUMED)
    today = now.astimezone(ZoneInfo(zone)).date()
    moment = line.time(name, zone, day=today)
    if name == "expected_at":
        return moment
    return line.time(name, zone, day=today - DAY) if moment and is_future(moment) else moment


def crew_in(line: Line) -> list[str] | None:
    """Read crew names that are separated by semicolons, or in the JSON that an export writes."""
    with suppress(orjson.JSONDecodeError, TypeError, KeyError):
        listed = orjson.loads(line.text("crew"))
        return [one_line(str(each["name"]))[:200] for each in listed] or None
    names = [" ".join(each.split())[:200] for each in re.split(r"[;\n]", line.prose("crew"))]
    return [each for each in names if each and not each.isdecimal()] or None
