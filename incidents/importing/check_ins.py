from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, partial
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from agencies.directory.actions import identify_agency
from agencies.directory.lookup import AgencyFinder
from agencies.directory.models import Agency
from agencies.inventory.actions import folded_call_sign
from agencies.inventory.import_columns import read_capability
from agencies.people.actions import identify_person
from core.access.policy import Viewer
from core.folding import fold_text
from core.imports import entries as rows
from core.imports.kinds import Change, Entry, TableImporter
from core.imports.lines import Line
from core.imports.report import Difference
from core.journal.past import disowned_within
from core.journal.work import dry_run
from core.journal.writing import validate
from core.problems import Invalid
from core.times import local_text
from core.wording import listed
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.importing import check_in_sheets
from incidents.importing.check_in_sheets import SheetCheckIn
from incidents.operations.resources.check_ins import actions
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.releasing import ALL_AGREE, release

TEXT_COLUMNS = ["leader", "contact", "location", "order_number"]
NO_TIME = "Some rows have no check-in time, so the current time is used."


@dataclass(frozen=True)
class Unit:
    # The agency's ID, or its folded name if the agency is not in the database.
    agency: object
    call_sign: str
    is_person: bool

    @classmethod
    def of(cls, stay: CheckIn) -> "Unit":
        return cls(stay.agency_id, folded_call_sign(stay.name), bool(stay.person_id))


@dataclass
class UnitHistory:
    """A unit's stored check-ins that no row has matched yet, and the steps planned so far."""

    stays: dict[Incident, list[CheckIn]] = field(default_factory=lambda: defaultdict(list))
    steps: list[Callable[[], object]] = field(default_factory=list)
    disowned: dict[Incident, list[CheckIn]] = field(default_factory=lambda: defaultdict(list))


class CheckInImporter(TableImporter):
    kind = "check-ins"
    right = roles.CHECK_IN_OWN_UNITS
    needs = [["name", "person"]]
    columns = check_in_sheets.COLUMNS

    @cached_property
    def agencies(self) -> AgencyFinder:
        return AgencyFinder(self.actor)

    @cached_property
    def incidents(self) -> dict[tuple[str, str], list[Incident]]:
        return {}

    @cached_property
    def units(self) -> dict[Unit, UnitHistory]:
        units: dict[Unit, UnitHistory] = defaultdict(UnitHistory)
        named = {each.id: each for found in self.incidents.values() for each in found}
        for stay in CheckIn.objects.filter(incident__in=named).order_by("created_at"):
            units[Unit.of(stay)].stays[named[stay.incident_id]].append(stay)
        for incident in named.values():
            for stay in disowned_within(incident, CheckIn):
                units[Unit.of(stay)].disowned[incident].append(stay)
        return units

    def read(self, line: Line) -> tuple[tuple[Incident, Unit], Entry]:
        incident, person = self._incident_in(line), line.text("person")
        name = rows.required(line.text("name") or ("" if line.id("person") else person), "name")
        values = read_capability(line) | rows.without_blanks(
            {each: line.text(each) for each in TEXT_COLUMNS}
        )
        values |= rows.without_blanks(
            {
                "expected_at": check_in_sheets.time_in(line, "expected_at", incident),
                "works_until": line.time("works_until", incident.time_zone),
            }
        )
        validate(CheckIn(name=name, **values))
        agency, times = self._agency_in(line, incident), check_in_sheets.times_in(line, incident)
        agency_key = agency.id if isinstance(agency, Agency) else fold_text(agency)
        more = {
            "name": name,
            "agency": agency,
            "crew": check_in_sheets.crew_in(line),
            "times": times,
        }
        return (incident, Unit(agency_key, folded_call_sign(name), bool(person))), Entry(
            line, values, more=more
        )

    def in_order(self, records: dict[Any, list[Entry]]) -> Iterable[tuple[Any, list[Entry]]]:
        """Treat each check-in as a record, sorted so a unit is released before its next one."""
        stays = [
            (*key, stay)
            for key, found in records.items()
            for stay in check_in_sheets.check_ins_in(found)
        ]
        never = timezone.now() + check_in_sheets.DAY
        stays.sort(key=lambda each: each[-1].released_at or never)
        return [(each, each[-1].entries) for each in stays]

    def plan(self, key: tuple[Incident, Unit, SheetCheckIn], entries: list[Entry]) -> Change | None:
        (incident, unit, stay), entry, values = key, entries[0], rows.merge_entries(entries)
        whereabouts = self.units[unit]
        is_expected = not stay.checked_in_at and bool(stay.ordered_at or "expected_at" in values)
        if stored := _matching_check_in(stay, whereabouts.stays[incident], is_expected):
            whereabouts.stays[incident].remove(stored)
            change = self._plan_update(stored, stay, values, incident.time_zone)
        elif any(_is_same_arrival(stay, each) for each in whereabouts.disowned[incident]):
            entry.line.warn(
                "name", "This check-in was struck or amended, so it is not added again."
            )
            return None
        else:
            if not (stay.checked_in_at or is_expected):
                entry.line.source.note(NO_TIME)
            create = actions.order_resource if is_expected else actions.check_in
            begin = partial(self._create_check_in, create, incident, unit, stay, values)
            change = entry.creates(entry.more["name"], begin)
        if change:
            dry_run(lambda: [step() for step in [*whereabouts.steps, change.apply]])
            whereabouts.steps.append(change.apply)
        return change

    def _plan_update(
        self, stored: CheckIn, stay: SheetCheckIn, values: dict[str, Any], zone: str
    ) -> Change | None:
        entry, left_at = stay.entries[0], stay.released_at
        blanks = rows.blank_filling_changes(entry.line, stored, values)
        differences = rows.differences(entry.line, stored, blanks)
        if stored.released_at:
            if not left_at:
                entry.line.warn(
                    "released_at", f"{stored} was already released, and stays released."
                )
            left_at = None
        elif left_at and stored.status_since and stored.status_since > left_at:
            entry.line.warn(
                "released_at", f"{stored} changed status after that time, so it is not released."
            )
            left_at = None
        if left_at:
            column = entry.line.column("released_at")
            differences.append(Difference(column, "", local_text(left_at, zone)))

        def update() -> None:
            actions.update_check_in(actor=self.actor, check_in=stored, **blanks)
            self._release(stored, left_at)

        return entry.updates(stored, differences, update)

    def _create_check_in(
        self,
        create: Callable[..., CheckIn],
        incident: Incident,
        unit: Unit,
        stay: SheetCheckIn,
        values: dict[str, Any],
    ) -> None:
        given = stay.entries[0].more
        self.actor.authorize(roles.CHECK_IN_OWN_UNITS, incident)
        known = given["agency"] if isinstance(given["agency"], Agency) else None
        agency = identify_agency(self.actor, known, str(given["agency"]))
        who: dict[str, Any] = {"agency": agency, "name": given["name"], "crew": given["crew"]}
        if unit.is_person:
            who = {"person": identify_person(self.actor, None, given["name"], agency)}
        backdated = replace(self.actor, occurred_at=stay.began_at or stay.released_at)
        self._release(create(actor=backdated, incident=incident, **who, **values), stay.released_at)

    def _release(self, unit: CheckIn, at: datetime | None) -> None:
        if at:
            release(
                actor=replace(self.actor, occurred_at=at), check_in=unit, reason="", **ALL_AGREE
            )

    def _agency_in(self, line: Line, incident: Incident) -> Agency | str:
        if agency := self.agencies.find(line):
            return agency
        if name := line.key("agency") or line.key("agency_code"):
            line.warn(
                "agency",
                f"“{name}” is not in the directory, so it is added as a provisional agency.",
            )
            return name
        if incident.agency is None:
            raise Invalid("The agency is missing.", field="agency")
        line.source.note("Rows with no agency are assigned to the lead agency.")
        return incident.agency

    def _incident_in(self, line: Line) -> Incident:
        given = line.text("incident"), line.text("incident_name")
        field = "incident" if given[0] or not given[1] else "incident_name"
        if not any(given):
            cause = "The incident is missing. For rows without one, use --set incident=NUMBER."
            raise Invalid(cause, field=field)
        if given not in self.incidents:
            self.incidents[given] = self._find_incidents(line, *given)
        found = self.incidents[given]
        if not found:
            raise Invalid(f"No incident has the name or number “{line.text(field)}”.", field=field)
        if len(found) > 1:
            numbers = listed(each.number for each in found)
            raise Invalid(
                f"Several incidents have that name. Use one of their numbers: {numbers}.",
                field=field,
            )
        return found[0]

    def _find_incidents(self, line: Line, text: str, name: str) -> list[Incident]:
        incidents: QuerySet[Incident] = Incident.objects.select_related("agency").order_by("number")
        if self.actor.account:
            incidents = Viewer.of(self.actor.account).visible(incidents)
        numbered = Q(id=line.id("incident")) | Q(number=text)
        numbered |= Q(external_id=text.strip("{}").lower()) & ~Q(external_id="")
        named = incidents.filter(name__folded=name or text, struck_at=None)
        return list(incidents.filter(numbered) or named.filter(closed_at=None) or named)


def _matching_check_in(
    stay: SheetCheckIn, stored: list[CheckIn], is_expected: bool
) -> CheckIn | None:
    if is_expected:
        matches = [each for each in stored if each.ordered_at == stay.ordered_at] or stored
    else:
        # A unit that has only been ordered is not a match, because the row will check it in.
        matches = [each for each in stored if each.checked_in_at]
        if arrived_at := stay.checked_in_at:
            exact = [each for each in matches if each.checked_in_at == arrived_at]
            matches = exact or [
                each for each in matches if _overlaps(each, arrived_at, stay.released_at)
            ]
    return matches[-1] if matches else None


def _is_same_arrival(stay: SheetCheckIn, disowned: CheckIn) -> bool:
    """A row whose time has been corrected is a new check-in. One with no time is the same."""
    return stay.checked_in_at in {None, disowned.checked_in_at}


def _overlaps(unit: CheckIn, start: datetime, end: datetime | None) -> bool:
    began_before_the_end = not (end and unit.checked_in_at and unit.checked_in_at >= end)
    return began_before_the_end and (unit.released_at is None or start < unit.released_at)
