from dataclasses import dataclass
from functools import cached_property

from agencies.jurisdictions import actions
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.states import STATES
from core.geometry import Area, GeoJSON
from core.imports.kinds import Change, TableImporter, area_in, differences, required
from core.imports.lines import Line
from core.journal.writing import validate

Kind = Jurisdiction.Kind


@dataclass(frozen=True)
class Entry:
    line: Line
    values: dict[str, str]
    area: Area | None


def read_fips(line: Line, name: str) -> str:
    """A county's code has five digits, of which a spreadsheet drops a leading zero."""
    code = line.text(name).rpartition("0500000US")[2]
    return code.zfill(5) if code.isdecimal() and len(code) == 4 else code


class JurisdictionImporter(TableImporter[Entry]):
    kind = "jurisdictions"
    aliases = {
        "code": ["GEOID", "GEOID20", "GEOID10", "FIPS", "FIPS code", "county FIPS", "STCOFIPS"],
        "state_code": ["STATEFP", "STATEFP20", "STATEFP10", "state FIPS", "state"],
        "name": ["NAMELSAD", "county name", "jurisdiction", "jurisdiction name"],
        "county_code": ["COUNTYFP", "COUNTYFP20", "COUNTYFP10"],
        # A code in some files, and a name in others.
        "county": [],
        "name_suffix": ["LSAD"],
        "kind": ["type", "level"],
        "time_zone": [],
    }

    @cached_property
    def stored(self) -> dict[str, Jurisdiction]:
        return Jurisdiction.objects.in_bulk(field_name="code")

    def read(self, line: Line) -> tuple[str, Entry]:
        state, county = line.code("state_code", 2), line.code("county_code", 3)
        county = county or line.code("county", 3)
        code = read_fips(line, "code") or (state + county if (state + county).isdecimal() else "")
        name = required(line.text("name") or ("" if county.isdecimal() else county), "name")
        suffix = line.text("name_suffix")
        if suffix in {"County", "city", "Parish", "Borough"} and not name.endswith(f" {suffix}"):
            name = f"{name} {suffix}"
        is_county = code.isdecimal() and len(code) == 5
        values = {
            "name": name,
            "kind": line.text("kind").lower().replace(" ", "_")
            or (Kind.COUNTY if is_county else ""),
            "time_zone": line.text("time_zone"),
        }
        values = {field: value for field, value in values.items() if value}
        validate(Jurisdiction(code=required(code, "code"), **values))
        return code, Entry(line, values, area_in(line))

    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        entry, stored = entries[-1], self.stored.get(key)
        if any((each.values, each.area) != (entry.values, entry.area) for each in entries):
            entry.line.warn("code", f"Rows with the code {key} differ; this one is used.")
        area = next((each.area for each in reversed(entries) if each.area), None)
        outline = area.geometry if area else None
        if stored is None:
            return Change(True, lambda: self._store(key, entry.values, outline))
        changes = differences(entry.line, stored, entry.values)
        if outline and (boundary := Boundary.objects.filter(jurisdiction=stored).first()):
            if boundary.geometry == outline:
                outline = None
            else:
                entry.line.warn("geometry", f"This replaces the boundary of {stored}.")
        return (
            Change(False, lambda: self._store(key, changes, outline))
            if changes or outline
            else None
        )

    def _store(self, code: str, values: dict[str, str], outline: GeoJSON | None) -> None:
        if stored := self.stored.get(code):
            actions.update_jurisdiction(actor=self.actor, jurisdiction=stored, **values)
        else:
            parent = self._state(code[:2]) if values.get("kind") == Kind.COUNTY else None
            stored = self.stored[code] = actions.create_jurisdiction(
                actor=self.actor, code=code, parent=parent, boundary=None, **values
            )
        if outline:
            actions.set_boundary(actor=self.actor, jurisdiction=stored, boundary=outline)

    def _state(self, code: str) -> Jurisdiction | None:
        if code in STATES and code not in self.stored:
            name, zone = STATES[code]
            self._store(code, {"name": name, "kind": Kind.STATE, "time_zone": zone}, None)
        return self.stored.get(code)
