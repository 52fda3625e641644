"""Incidents from feeds. Rows that share an id are one incident's situation history."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from hashlib import sha256
from typing import Any

from django.utils import timezone

from agencies.directory.models import Agency
from agencies.jurisdictions.importing import read_fips
from agencies.jurisdictions.models import Jurisdiction
from core.geometry import Area
from core.imports.kinds import Change, TableImporter, area_in, required
from core.imports.lines import Line
from core.journal.writing import validate
from incidents import roles
from incidents.command.models import Command
from incidents.register import actions
from incidents.register.locating import default_time_zone, locate
from incidents.register.models import Incident
from incidents.resources.queries import on_scene
from incidents.situation.actions import record_perimeter, report_situation
from incidents.situation.models import Perimeter, SituationReport

Kind = Incident.Kind

KINDS = {
    "wf": Kind.WILDLAND_FIRE,
    "wildfire": Kind.WILDLAND_FIRE,
    "rx": Kind.PRESCRIBED_FIRE,
    **{kind.value: kind for kind in Kind},
}
# Feeds write an unknown time as zero, which reads as the turn of 1970.
FIRST_REAL_YEAR = 1971


def _with_wfigs(*names: str) -> list[str]:
    """WFIGS puts `attr_` before its headings in the files that also hold perimeters."""
    return [prefix + name for name in names for prefix in ("", "attr ")]


@dataclass(frozen=True)
class Entry:
    line: Line
    details: dict[str, Any]
    figures: dict[str, Any]
    as_of: datetime | None
    area: Area | None
    is_over: bool
    ended_at: datetime | None


class IncidentImporter(TableImporter[Entry]):
    kind = "incidents"
    aliases = {
        "external_id": _with_wfigs("IrwinID", "incident id", "UniqueFireIdentifier"),
        "name": _with_wfigs("incident name", "fire name", "incident"),
        "kind": _with_wfigs("incident type", "IncidentTypeCategory", "type"),
        "agency": _with_wfigs("POOProtectingUnit", "lead agency", "incident administrative unit"),
        "origin": _with_wfigs("POOFips", "FIPS", "county FIPS"),
        "location": _with_wfigs("incident location", "IncidentShortDescription", "address"),
        "latitude": _with_wfigs("incident latitude", "InitialLatitude", "lat"),
        "longitude": _with_wfigs("incident longitude", "InitialLongitude", "lon", "lng", "long"),
        "started_at": _with_wfigs("FireDiscoveryDateTime", "incident date created", "started"),
        "closed_at": _with_wfigs("FireOutDateTime", "incident date extinguished", "closed"),
        "is_active": ["active"],
        "as_of": _with_wfigs("snapshot time", "incident date last update", "ModifiedOnDateTime dt"),
        "acres": _with_wfigs("IncidentSize", "incident acres burned", "acres burned"),
        "mapped_acres": ["GISAcres", "poly GISAcres"],
        "percent_contained": _with_wfigs("PercentContained", "incident containment", "containment"),
        "personnel": _with_wfigs("TotalIncidentPersonnel"),
        "is_unified_command": _with_wfigs("IsUnifiedCommand", "unified command"),
    }

    @cached_property
    def agencies(self) -> dict[str, Agency | None]:
        """By code, and by name where only one has it."""
        found: dict[str, Agency | None] = {}
        everyone = Agency.objects.in_bulk(field_name="code")
        for agency in everyone.values():
            found[agency.name.upper()] = None if agency.name.upper() in found else agency
        return {**found, **everyone}

    @cached_property
    def jurisdictions(self) -> dict[str, Jurisdiction]:
        return Jurisdiction.objects.select_related("parent").in_bulk(field_name="code")

    def read(self, line: Line) -> tuple[str, Entry]:
        agency, origin = line.text("agency").upper(), read_fips(line, "origin")
        if origin and origin not in self.jurisdictions:
            line.warn("origin", f"No jurisdiction has the code {origin}.")
        details: dict[str, Any] = {
            "name": required(line.text("name"), "name"),
            "kind": KINDS.get(line.text("kind").lower().replace(" ", "_")),
            # WFIGS leaves the country off a unit's id.
            "agency": self.agencies.get(agency) or self.agencies.get(f"US{agency}"),
            "origin": self.jurisdictions.get(origin),
            "location": line.text("location"),
            **_point_in(line),
        }
        incident = Incident(**_stated(details))
        zone = default_time_zone(incident, locate(incident, None))
        details["started_at"] = _time_in(line, "started_at", zone)
        identity = repr(
            [details.get(name) for name in ("name", "started_at", "location", "latitude")]
        )
        key = line.text("external_id").strip("{}").lower() or sha256(identity.encode()).hexdigest()
        incident.external_id = key
        validate(incident, except_for={"number", "time_zone", "started_at"})

        acres = line.number("acres", {"acres": 1, "acre": 1, "ac": 1, "ha": 2.47105})
        personnel = line.number("personnel")
        figures = _stated(
            {
                "acres": line.number("mapped_acres") if acres is None else acres,
                "percent_contained": line.number("percent_contained", {"%": 1}),
                "personnel": None if personnel is None else round(personnel),
                "is_unified_command": line.flag("is_unified_command"),
            }
        )
        validate(SituationReport(**figures), except_for={"as_of"})
        ended_at, active = _time_in(line, "closed_at", zone), line.flag("is_active")
        is_over = ended_at is not None if active is None else not active
        as_of = _time_in(line, "as_of", zone)
        return key, Entry(line, _stated(details), figures, as_of, area_in(line), is_over, ended_at)

    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        entries = sorted(entries, key=lambda entry: entry.as_of.timestamp() if entry.as_of else 0)
        last = entries[-1]
        details = {name: value for entry in entries for name, value in entry.details.items()}
        stored = Incident.objects.exclude(external_id="").filter(external_id=key).first()
        if stored and not self.actor.may(roles.EDIT, stored):
            last.line.warn("external_id", "You may not edit this incident; it is left as it is.")
            return None
        if "agency" not in details and not (stored and stored.agency_id):
            last.line.warn(
                "agency", "It names no agency that MACS knows, so it has no lead agency."
            )
        if stored:
            details = _only_what_is_blank(stored, details, last.line)
        reports, areas = _new_reports(stored, entries), _new_areas(stored, entries)
        closes = last.is_over and (stored is None or _is_only_followed(stored))

        def apply() -> None:
            actor = self.actor
            if stored is None:
                fallback = {"agency": None, "started_at": entries[0].as_of}
                incident = actions.open_incident(actor=actor, external_id=key, **fallback | details)
            else:
                if agency := details.pop("agency", None):
                    actions.assign_lead(actor=actor, incident=stored, agency=agency)
                incident = actions.update_incident(actor=actor, incident=stored, **details)
            for entry in reports:
                source = entry.line.source.name[:200]
                report_situation(
                    actor=actor,
                    incident=incident,
                    as_of=entry.as_of,
                    source=source,
                    **entry.figures,
                )
            for as_of, area in areas:
                record_perimeter(
                    actor=actor, incident=incident, geometry=area.geometry, observed_at=as_of
                )
            if closes:
                ended_at = max(last.ended_at or last.as_of or timezone.now(), incident.started_at)
                actions.close_incident(
                    actor=replace(actor, occurred_at=ended_at), incident=incident
                )

        return Change(stored is None, apply) if details or reports or areas or closes else None


def _stated(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, "")}


def _point_in(line: Line) -> dict[str, float]:
    latitude, longitude = line.number("latitude"), line.number("longitude")
    match line.row.geometry:
        case {"type": "Point", "coordinates": [float() | int() as x, float() | int() as y, *_]}:
            latitude, longitude = y, x
    if latitude is None and longitude is None:
        return {}
    if latitude and longitude and abs(latitude) <= 90 and abs(longitude) <= 180:
        is_placeholder = abs(latitude) <= 1 and abs(longitude) <= 1
        if not is_placeholder:
            return {"latitude": latitude, "longitude": longitude}
    line.warn("latitude", f"{latitude}, {longitude} is not a real place, and is left out.")
    return {}


def _time_in(line: Line, name: str, zone: str) -> datetime | None:
    moment = line.time(name, zone)
    if moment and not FIRST_REAL_YEAR <= moment.year <= timezone.now().year + 1:
        line.warn(name, f"A date in {moment.year} is not believable, and is left out.")
        return None
    return moment


def _only_what_is_blank(stored: Incident, details: dict[str, Any], line: Line) -> dict[str, Any]:
    """A feed never overwrites: staff may have corrected the incident since."""
    blanks = {name: value for name, value in details.items() if getattr(stored, name) in (None, "")}
    for name, value in details.items():
        if name not in blanks and getattr(stored, name) != value:
            line.warn(name, f"“{getattr(stored, name)}” is kept, and “{value}” is not used.")
    return blanks


def _new_reports(stored: Incident | None, entries: list[Entry]) -> list[Entry]:
    known = SituationReport.objects.filter(incident=stored) if stored else None
    new: list[Entry] = []
    for entry in entries:
        same = entry.figures | _stated({"as_of": entry.as_of})
        repeats = any((each.as_of, each.figures) == (entry.as_of, entry.figures) for each in new)
        if entry.figures and not repeats and (known is None or not known.filter(**same).exists()):
            new.append(entry)
    return new


def _new_areas(stored: Incident | None, entries: list[Entry]) -> list[tuple[datetime | None, Area]]:
    areas = [(entry.as_of, entry.area) for entry in entries if entry.area]
    if not areas or stored is None:
        return areas
    known = list(Perimeter.objects.filter(incident=stored).values_list("geometry", flat=True))
    return [(as_of, area) for as_of, area in areas if area.geometry not in known]


def _is_only_followed(incident: Incident) -> bool:
    """A feed may close an incident only if nobody has run it here."""
    commanded = Command.objects.filter(incident=incident).exists()
    return incident.is_open and not commanded and not on_scene(incident).exists()
