"""Check-in sheets, such as an ICS 211 that was kept on paper or in a spreadsheet."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property, partial
from typing import Any
from zoneinfo import ZoneInfo

import orjson
from django.db.models import Q, QuerySet
from django.utils import timezone

from agencies.directory.actions import identify_agency
from agencies.directory.finding import AGENCY_COLUMNS, AgencyFinder
from agencies.directory.models import Agency
from agencies.inventory.actions import call_sign_of
from agencies.inventory.wording import CAPABILITY_COLUMNS, capability_in
from agencies.people.actions import identify_person
from core.access.policy import Viewer
from core.api.inputs import CLOCK_SKEW
from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.journal.work import rehearse
from core.journal.writing import validate
from core.problems import Invalid
from core.tables.times import read_clock
from core.wording import listed
from incidents import roles
from incidents.register.models import Incident
from incidents.resources import actions
from incidents.resources.models import CheckIn
from incidents.resources.releasing import ALL_AGREE, release

DAY = timedelta(days=1)
ARRIVALS = ["date/time check-in", "check-in date/time", "check-in time", "checked in", "check-in"]
ARRIVALS += ["time in", "arrival time", "arrived", "arrival", "on scene", "date/time", "time"]
TEXTS = ["leader", "contact", "location", "order_number"]
TIMES = ["ordered_at", "checked_in_at", "released_at"]
NO_DAY = "This is a time with no date. Add a date column, or use --set date=2025-01-31."
LAST_SUCH_TIME = "The times have no date, so each is taken as the last such time that has passed."
NO_TIME = "Some rows have no time of check-in, so they are checked in as of now."


@dataclass(frozen=True)
class Stay:
    """Rows for one unit are one stay, but for those that say when it was released."""

    incident: Incident
    # Its name, if MACS does not know it.
    agency: Agency | str
    call_sign: str
    is_person: bool
    released_at: datetime | None


class CheckInImporter(TableImporter):
    kind = "check-ins"
    right = roles.CHECK_IN_OWN_UNITS
    needs = [["name", "person"]]
    columns = {
        "incident": Column(
            "Its number or its name. Required.", ["incident number", "incident id", "IrwinID"], True
        ),
        "incident_name": Column(aliases=["fire name", "fire", "event"]),
        **AGENCY_COLUMNS,
        **CAPABILITY_COLUMNS,
        "person": Column(aliases=["overhead name"]),
        "leader": Column(
            "The leader's name.", ["leader's name", "leader name", "officer", "captain"]
        ),
        "crew": Column(aliases=["crew names", "crew members"]),
        "contact": Column(
            "A phone or a radio channel.",
            ["incident contact information", "contact information", "phone", "cell", "radio"],
        ),
        "location": Column("Where it checked in.", ["check-in location"], is_common=True),
        "order_number": Column(
            "Such as E-12.", ["order request", "request number", "order no", "request no", "order"]
        ),
        "date": Column(aliases=["check-in date", "date in", "arrival date", "day"], is_common=True),
        "checked_in_at": Column("Such as 2025-01-31 0600, in the incident's time.", ARRIVALS),
        "released_at": Column(
            "If it has left.", ["released", "release time", "time out", "check-out time", "demob"]
        ),
        "ordered_at": Column(aliases=["ordered", "time ordered"]),
        "expected_at": Column(aliases=["ETA"]),
        "works_until": Column(aliases=["last work day", "LWD"]),
    }

    @cached_property
    def agencies(self) -> AgencyFinder:
        return AgencyFinder(self.actor)

    @cached_property
    def incidents(self) -> dict[tuple[str, str], list[Incident]]:
        return {}

    @cached_property
    def stored(self) -> dict[Incident, dict[tuple[Any, ...], list[CheckIn]]]:
        return {}

    @cached_property
    def standing(self) -> dict[tuple[Any, ...], Entry]:
        """The row that leaves each unit checked in, since it can be at only one incident."""
        return {}

    def read(self, line: Line) -> tuple[Stay, Entry]:
        incident, person = self._incident_in(line), line.text("person")
        name = rows.required(line.text("name") or ("" if line.id("person") else person), "name")
        values = capability_in(line) | rows.stated({each: line.text(each) for each in TEXTS})
        values |= rows.stated(
            {each: line.time(each, incident.time_zone) for each in ("expected_at", "works_until")}
        )
        validate(CheckIn(name=name, **values))
        times = _times_in(line, incident)
        stay = Stay(
            incident,
            self._agency_in(line, incident),
            call_sign_of(name),
            bool(person),
            times["released_at"],
        )
        return stay, Entry(line, values, more={"name": name, "crew": _crew_in(line), **times})

    def in_order(self, records: dict[Any, list[Entry]]) -> Iterable[tuple[Any, list[Entry]]]:
        """A unit leaves before it comes again."""
        never = timezone.now() + DAY
        return sorted(records.items(), key=lambda record: record[0].released_at or never)

    def plan(self, key: Stay, entries: list[Entry]) -> Change | None:
        timed = [each for each in entries if each.more["checked_in_at"]]
        entry = min(timed, key=lambda each: each.more["checked_in_at"], default=entries[0])
        line, values = entry.line, rows.as_one(entries)
        if stored := self._stored_as(key, entry):
            if bool(stored.released_at) != bool(key.released_at):
                now = "has been released" if stored.released_at else "is still checked in"
                line.warn("released_at", f"{stored} {now}, and is left so.")
            changes = rows.filling(line, stored, values)
            update = partial(actions.update_check_in, actor=self.actor, check_in=stored, **changes)
            change = entry.updates(stored, rows.differences(line, stored, changes), update)
        else:
            change = entry.creates(entry.more["name"], partial(self._check_in, key, entry, values))
            if not key.released_at:
                self._ensure_in_one_place(key, entry)
            if not (entry.more["checked_in_at"] or entry.more["ordered_at"]):
                line.source.note(NO_TIME)
        if change:
            rehearse(change.apply)
        return change

    def _check_in(self, stay: Stay, entry: Entry, values: dict[str, Any]) -> None:
        name, incident = entry.more["name"], stay.incident
        ordered_at, checked_in_at, released_at = (entry.more[each] for each in TIMES)
        self.actor.authorize(roles.CHECK_IN_OWN_UNITS, incident)
        known = stay.agency if isinstance(stay.agency, Agency) else None
        agency = identify_agency(self.actor, known, str(stay.agency))
        who: dict[str, Any] = {"agency": agency, "name": name, "crew": entry.more["crew"]}
        if stay.is_person:
            who = {"person": identify_person(self.actor, None, name, agency)}
        is_awaited = ordered_at and not checked_in_at
        send = actions.order_resource if is_awaited else actions.check_in
        then = replace(self.actor, occurred_at=checked_in_at or ordered_at or released_at)
        unit = send(actor=then, incident=incident, **who, **values)
        if released_at:
            release(
                actor=replace(self.actor, occurred_at=released_at),
                check_in=unit,
                reason="",
                **ALL_AGREE,
            )

    def _stored_as(self, stay: Stay, entry: Entry) -> CheckIn | None:
        if stay.incident not in self.stored:
            units = self.stored[stay.incident] = defaultdict(list)
            for unit in CheckIn.objects.filter(incident=stay.incident).order_by("created_at"):
                units[unit.agency_id, call_sign_of(unit.name), bool(unit.person_id)].append(unit)
        unit_key = getattr(stay.agency, "id", None), stay.call_sign, stay.is_person
        stays = self.stored[stay.incident].get(unit_key, [])
        ordered_at, came_at = entry.more["ordered_at"], entry.more["checked_in_at"]
        if ordered_at and not came_at:
            same = [u for u in stays if u.ordered_at == ordered_at] or stays
        else:
            # One that has only been ordered is checked in by this row.
            same = [u for u in stays if u.checked_in_at]
            if came_at:
                exact = [u for u in same if u.checked_in_at == came_at]
                same = exact or [u for u in same if _overlaps(u, came_at, stay.released_at)]
        return same[-1] if same else None

    def _ensure_in_one_place(self, stay: Stay, entry: Entry) -> None:
        first = self.standing.setdefault((stay.agency, stay.call_sign, stay.is_person), entry)
        if first is not entry:
            cause = f"Row {first.line.row.number} checks it in at another incident."
            raise Invalid(cause, field="name")

    def _agency_in(self, line: Line, incident: Incident) -> Agency | str:
        if agency := self.agencies.find(line):
            return agency
        if name := line.text("agency") or line.text("agency_code"):
            line.warn(
                "agency", f"MACS does not know “{name}”, and adds it as a provisional agency."
            )
            return name
        if incident.agency is None:
            raise Invalid("The agency is missing.", field="agency")
        line.source.note("Rows that name no agency are taken as the lead agency's.")
        return incident.agency

    def _incident_in(self, line: Line) -> Incident:
        said = line.text("incident"), line.text("incident_name")
        field = "incident" if said[0] or not said[1] else "incident_name"
        if not any(said):
            cause = "The incident is missing. For rows that name none, use --set incident=NUMBER."
            raise Invalid(cause, field=field)
        if said not in self.incidents:
            self.incidents[said] = self._incidents_called(line, *said)
        found = self.incidents[said]
        if not found:
            raise Invalid(f"No incident has the name or number “{line.text(field)}”.", field=field)
        if len(found) > 1:
            numbers = listed(each.number for each in found)
            raise Invalid(f"Several have that name. Give one's number: {numbers}.", field=field)
        return found[0]

    def _incidents_called(self, line: Line, text: str, name: str) -> list[Incident]:
        incidents: QuerySet[Incident] = Incident.objects.select_related("agency").order_by("number")
        if self.actor.account:
            incidents = Viewer.of(self.actor.account).visible(incidents)
        numbered = Q(id=line.id("incident")) | Q(number=text)
        numbered |= Q(external_id=text.strip("{}").lower()) & ~Q(external_id="")
        named = incidents.filter(name__iexact=name or text)
        return list(incidents.filter(numbered) or named.filter(closed_at=None) or named)


def _overlaps(unit: CheckIn, start: datetime, end: datetime | None) -> bool:
    began_before_the_end = not (end and unit.checked_in_at and unit.checked_in_at >= end)
    return began_before_the_end and (unit.released_at is None or start < unit.released_at)


def _times_in(line: Line, incident: Incident) -> dict[str, datetime | None]:
    now, times = timezone.now(), {name: _time_in(line, name, incident) for name in TIMES}
    start, end = times["checked_in_at"], times["released_at"]
    if start and end and end < start:
        if not read_clock(line.cell("released_at")):
            raise Invalid("It cannot have been released before it came.", field="released_at")
        # In at 2200 and out at 0300.
        next_day = start.astimezone(ZoneInfo(incident.time_zone)).date() + DAY
        times["released_at"] = line.time("released_at", incident.time_zone, day=next_day)
    for name, moment in times.items():
        if moment and moment > now + CLOCK_SKEW:
            raise Invalid("That time has not come yet.", field=name)
    return {name: moment and min(moment, now) for name, moment in times.items()}


def _time_in(line: Line, name: str, incident: Incident) -> datetime | None:
    zone, cell, now = incident.time_zone, line.cell(name), timezone.now()
    if cell is None and name == "checked_in_at":
        return line.time("date", zone)
    if line.cell("date") or cell is None or not read_clock(cell):
        return line.time(name, zone, day=line.cell("date"))
    if incident.started_at < now - DAY:
        raise Invalid(NO_DAY, field=name)
    line.source.note(LAST_SUCH_TIME)
    today = now.astimezone(ZoneInfo(zone)).date()
    moment = line.time(name, zone, day=today)
    is_to_come = moment and moment > now + CLOCK_SKEW
    return line.time(name, zone, day=today - DAY) if is_to_come else moment


def _crew_in(line: Line) -> list[str] | None:
    """Names with semicolons between them, or the JSON that an export writes."""
    with suppress(orjson.JSONDecodeError, TypeError, KeyError):
        return [str(each["name"])[:200] for each in orjson.loads(line.text("crew"))] or None
    names = [" ".join(each.split())[:200] for each in re.split(r"[;\n]", line.prose("crew"))]
    return [each for each in names if each and not each.isdecimal()] or None
