"""Imports incidents. Rows that share an id form one incident's situation history."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar
from uuid import UUID

from django.utils import timezone

from agencies.directory.lookup import AgencyFinder
from agencies.directory.models import Discipline
from agencies.jurisdictions.importing import read_fips
from agencies.jurisdictions.models import Jurisdiction
from core.geometry import is_same_area
from core.imports import entries as rows
from core.imports.kinds import Change, Entry, TableImporter
from core.imports.lines import PLAUSIBLE_YEARS, Line
from core.imports.report import Difference
from core.journal.models import Event
from core.journal.past import disowned_within
from core.journal.writing import validate
from core.observations import is_future, observed
from core.problems import Invalid
from core.records import Record
from core.tables.columns import fold
from incidents.base import roles
from incidents.base.incident import actions
from incidents.base.incident.locating import default_time_zone, locate
from incidents.base.incident.models import Incident, Perimeter
from incidents.importing.columns import COLUMNS, KINDS
from incidents.importing.matching import Matcher
from incidents.operations.command.commanders.models import Command
from incidents.operations.command.commanders.termination import close_incident
from incidents.operations.command.situation.actions import record_perimeter, report_situation
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.resources.check_ins.queries import on_scene

R = TypeVar("R", bound=Record)

MAX_ID_LENGTH = 200
FIGURES = ["acres", "mapped_acres", "percent_contained", "personnel"]
EXERCISE_WORDS = re.compile(r"exercise|drill|tabletop|training|\btest\b", re.IGNORECASE)
ACRES = {"acres": 1, "acre": 1, "ac": 1, "ha": 2.47105, "hectares": 2.47105, "sq mi": 640}
DISCIPLINES, NATURES = rows.choice_lookup(Discipline), rows.choice_lookup(Incident.Nature)
IS_OVER = {"open": False, "active": False, "closed": True, "inactive": True, "out": True}
COMPLEXITIES = {
    form.format(n): n for n in range(1, 6) for form in ("{}", "type{}", "type{}incident")
}
PEOPLE = dict.fromkeys(rows.PEOPLE, 1)
NO_END = (
    "Some closed incidents, such as the one in row {row}, have no end time after their start. "
    "Each is closed at the time of its last report, or else at its start time."
)
NO_LEAD = "This row names no agency that MACS knows, so the incident has no lead agency."


class IncidentImporter(TableImporter):
    kind = "incidents"
    columns = COLUMNS

    @cached_property
    def agencies(self) -> AgencyFinder:
        return AgencyFinder(self.actor)

    @cached_property
    def jurisdictions(self) -> dict[str, Jurisdiction]:
        return Jurisdiction.objects.select_related("parent").in_bulk(field_name="code")

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher()

    def read(self, line: Line) -> tuple[UUID | str, Entry]:
        details = self._details_in(line)
        incident = Incident(**details)
        validate(incident, except_for={"number", "started_at"} | {"time_zone"} - details.keys())
        zone = incident.time_zone or default_time_zone(incident, locate(incident, None))
        figures, as_of = _figures_in(line), _time_in(line, "as_of", zone)
        # If the file has no figures, a plain date column is the start date, not a report date.
        is_start = not any(map(line.source.has, ["start_date", *FIGURES]))
        started_at = _time_in(line, "started_at", zone, "as_of" if is_start else "start_date")
        ended_at, active = _time_in(line, "closed_at", zone, "end_date"), line.flag("is_active")
        if incident.can_be_scheduled:
            # Its scheduled end has not happened, and the date in a schedule is its start.
            ended_at = None if ended_at and is_future(ended_at) else ended_at
            as_of = None if is_start and as_of and is_future(as_of) else as_of
        as_of, ended_at = (
            as_of and observed(as_of, "as_of"),
            ended_at and observed(ended_at, "closed_at"),
        )
        if started_at:
            details["started_at"] = started_at = actions.checked_start(incident, started_at)
        is_over = IS_OVER.get(fold(line.text("status")), ended_at is not None)
        is_over = is_over if active is None else not active
        if is_over and (ended_at is None or (started_at and ended_at < started_at)):
            line.source.note(NO_END, row=str(line.row.number))
        key = self.matcher.key_of(line, details, as_of)
        if len(str(key)) > MAX_ID_LENGTH:
            raise Invalid(
                f"An ID can have at most {MAX_ID_LENGTH} characters.", field="external_id"
            )
        more = {"figures": figures, "as_of": as_of, "ended_at": ended_at, "is_over": is_over}
        return key, Entry(line, details, rows.area_in(line), more)

    def plan(self, key: UUID | str, entries: list[Entry]) -> Change | None:
        entries.sort(key=lambda each: each.more["as_of"].timestamp() if each.more["as_of"] else 0)
        last, line = entries[-1], entries[-1].line
        details = {name: value for entry in entries for name, value in entry.values.items()}
        stored = self.matcher.stored.get(key)
        if stored and not self.actor.may(roles.EDIT, stored):
            line.warn(
                "external_id", "You do not have permission to edit this incident. It is unchanged."
            )
            return None
        if "agency" not in details and not (stored and stored.agency_id):
            line.warn("agency", NO_LEAD)
        reports, areas = _new_reports(stored, entries), _new_areas(stored, entries)
        if stored:
            reports = _unless_disowned(reports, stored, SituationReport, _is_same_report)
            areas = _unless_disowned(areas, stored, Perimeter, _is_same_perimeter)
        closing = last if last.more["is_over"] and _import_may_close(stored) else None

        if stored is None:
            if details.get("is_restricted") and self.actor.account is None:
                cause = "A restricted incident needs a custodian. Import it in the console."
                raise Invalid(cause, field="is_restricted")
            known_as = {"external_id": key} if isinstance(key, str) else {}
            new = {"agency": None, "started_at": entries[0].more["as_of"], **details, **known_as}
            new |= rows.reusable_id(line.id())
            return entries[0].creates(
                details["name"],
                lambda: self._add(
                    actions.open_incident(actor=self.actor, **new), reports, areas, closing
                ),
            )
        blanks = rows.blank_filling_changes(line, stored, details)
        additions = {"situation reports": len(reports), "perimeters": len(areas)}
        differences = rows.differences(line, stored, blanks)
        differences += [Difference(name, "", f"{n} more") for name, n in additions.items() if n]
        differences += [Difference("status", "open", "closed")] if closing else []
        return last.updates(
            stored,
            differences,
            lambda: self._add(self._fill(stored, **blanks), reports, areas, closing),
        )

    def _details_in(self, line: Line) -> dict[str, Any]:
        code = line.text("origin")
        origin = self.jurisdictions.get(code) or self.jurisdictions.get(read_fips(line, "origin"))
        if code and origin is None:
            line.warn("origin", f"No jurisdiction has the code {code}.")
        agencies = self.agencies.candidates(line)
        return rows.without_blanks(
            {
                "name": rows.required(line.text("name"), "name"),
                "kind": line.choice("kind", KINDS),
                "agency": agencies[0] if len(agencies) == 1 else None,
                "origin": origin,
                "location": line.text("location"),
                "description": line.prose("description"),
                "discipline": line.choice("discipline", DISCIPLINES),
                "nature": _nature_in(line),
                "is_restricted": line.flag("is_restricted"),
                "complexity": line.choice("complexity", COMPLEXITIES),
                "time_zone": line.text("time_zone"),
                **rows.point_in(line),
            }
        )

    def _fill(self, incident: Incident, agency: Any = None, **blanks: Any) -> Incident:
        if agency:
            actions.assign_lead(actor=self.actor, incident=incident, agency=agency)
        return actions.update_incident(actor=self.actor, incident=incident, **blanks)

    def _add(
        self, incident: Incident, reports: list[Entry], areas: list[Entry], closing: Entry | None
    ) -> None:
        here: dict[str, Any] = {"actor": self.actor, "incident": incident}
        for entry in reports:
            source, as_of = entry.line.source.name[:200], entry.more["as_of"]
            report_situation(**here, as_of=as_of, source=source, **entry.more["figures"])
        for entry in areas:
            assert entry.area
            record_perimeter(**here, geometry=entry.area.geometry, observed_at=entry.more["as_of"])
        if closing:
            ended_at = closing.more["ended_at"] or closing.more["as_of"] or incident.started_at
            then = replace(self.actor, occurred_at=max(ended_at, incident.started_at))
            close_incident(actor=then, incident=incident)


def _nature_in(line: Line) -> str | None:
    """Read the nature. An unknown value is an error, since it might mean an exercise."""
    stated_value = line.known("nature")
    if EXERCISE_WORDS.search(f"{stated_value} {line.text('kind')}"):
        return Incident.Nature.EXERCISE.value
    if stated_value and fold(stated_value) not in NATURES:
        cause = "Enter actual, exercise or planned event, or skip the column with: --map nature="
        raise Invalid(cause, field="nature")
    return NATURES.get(fold(stated_value))


def _figures_in(line: Line) -> dict[str, Any]:
    acres, personnel = line.number("acres", ACRES), line.number("personnel", PEOPLE)
    figures = rows.without_blanks(
        {
            "acres": line.number("mapped_acres") if acres is None else acres,
            "percent_contained": line.percent("percent_contained"),
            "personnel": None if personnel is None else round(personnel),
            "is_unified_command": line.flag("is_unified_command"),
        }
    )
    validate(SituationReport(**figures), except_for={"as_of"})
    return figures


def _time_in(line: Line, name: str, zone: str, day_field: str = "") -> datetime | None:
    day = line.cell(day_field)
    moment = line.any_time(name, zone, day=day) or (line.any_time(day_field, zone) if day else None)
    if moment and not PLAUSIBLE_YEARS.start <= moment.year <= timezone.now().year + 1:
        line.warn(name, f"A date in {moment.year} is not plausible, and is ignored.")
        return None
    return moment


def _new_reports(stored: Incident | None, entries: list[Entry]) -> list[Entry]:
    new: dict[str, Entry] = {}
    for entry in entries:
        values = _report_values(entry)
        if entry.more["figures"] and not (
            stored and SituationReport.objects.filter(incident=stored, **values).exists()
        ):
            new.setdefault(repr(values), entry)
    return list(new.values())


def _new_areas(stored: Incident | None, entries: list[Entry]) -> list[Entry]:
    mapped = [entry for entry in entries if entry.area]
    if not mapped or stored is None:
        return mapped
    known = Perimeter.objects.filter(incident=stored).values_list("geometry", flat=True)
    return [
        e for e in mapped if e.area and not any(is_same_area(e.area.geometry, k) for k in known)
    ]


def _unless_disowned(
    entries: list[Entry], incident: Incident, model: type[R], is_same: Callable[[Entry, R], bool]
) -> list[Entry]:
    """A feed repeats its old rows, which must not bring back what someone has struck or amended."""
    disowned, kept = disowned_within(incident, model) if entries else [], []
    for entry in entries:
        if any(is_same(entry, each) for each in disowned):
            cause = (
                f"This {model._meta.verbose_name} was struck or amended, so it is not added again."
            )
            entry.line.warn("as_of", cause)
        else:
            kept.append(entry)
    return kept


def _is_same_report(entry: Entry, report: SituationReport) -> bool:
    return all(getattr(report, name) == value for name, value in _report_values(entry).items())


def _is_same_perimeter(entry: Entry, perimeter: Perimeter) -> bool:
    return bool(entry.area and is_same_area(entry.area.geometry, perimeter.geometry))


def _report_values(entry: Entry) -> dict[str, Any]:
    return {**entry.more["figures"], **rows.without_blanks({"as_of": entry.more["as_of"]})}


def _import_may_close(incident: Incident | None) -> bool:
    """An import may close an incident only if nobody has managed or reopened it in MACS."""
    if incident is None:
        return True
    traces = [
        Command.objects.filter(incident=incident),
        on_scene(incident),
        Event.objects.filter(subject_id=incident.id, type="incident.reopened"),
    ]
    return incident.is_open and not any(each.exists() for each in traces)
