from collections.abc import Container, Iterable
from functools import cached_property, partial
from typing import Any

from agencies.jurisdictions import actions
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.states import STATES
from core.geometry import GeoJSON, is_same_area
from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.imports.report import Difference
from core.journal.writing import validate
from core.problems import Invalid

Kind = Jurisdiction.Kind

KINDS = rows.choice_lookup(
    Kind,
    **dict.fromkeys(["parish", "borough"], Kind.COUNTY.value),
    **dict.fromkeys(["town", "village", "township", "municipality"], Kind.CITY.value),
    province=Kind.STATE.value,
)


def read_fips(line: Line, name: str) -> str:
    """Read a five-digit county FIPS code, restoring a leading zero that a spreadsheet dropped."""
    code = line.key(name).rpartition("0500000US")[2]
    return code.zfill(5) if code.isdecimal() and len(code) == 4 else code


class JurisdictionImporter(TableImporter):
    kind = "jurisdictions"
    needs = [["name", "county"], ["code", "county_code", "county"]]
    columns = {
        "name": Column(
            "Required.", ["NAMELSAD", "county name", "jurisdiction name", "jurisdiction"]
        ),
        "code": Column(
            "Required and unique. For a county, its FIPS code.",
            ["GEOID", "GEOID20", "GEOID10", "FIPS", "FIPS code", "county FIPS", "STCOFIPS"],
        ),
        "state_code": Column(aliases=["STATEFP", "STATEFP20", "STATEFP10", "state FIPS", "state"]),
        "county_code": Column(aliases=["COUNTYFP", "COUNTYFP20", "COUNTYFP10"]),
        # This column holds a code in some files and a name in others.
        "county": Column(),
        "name_suffix": Column(aliases=["LSAD"]),
        "kind": Column("Such as state, county, city or district.", ["type", "level"], True),
        "parent": Column(
            "The code of the jurisdiction that contains it.", ["parent code", "parent"], True
        ),
        "time_zone": Column("Such as America/Denver.", is_common=True),
        "id": Column(),
    }

    @cached_property
    def stored(self) -> dict[str, Jurisdiction]:
        return Jurisdiction.objects.select_related("parent").in_bulk(field_name="code")

    @cached_property
    def planned(self) -> set[str]:
        return set(self.stored)

    def read(self, line: Line) -> tuple[str, Entry]:
        county = line.code("county_code", 3) or line.code("county", 3)
        name = rows.required(line.text("name") or ("" if county.isdecimal() else county), "name")
        suffix = line.text("name_suffix")
        if suffix in {"County", "city", "Parish", "Borough"} and not name.endswith(f" {suffix}"):
            name = f"{name} {suffix}"
        kind = line.choice("kind", KINDS)
        code = rows.required(self._code_in(line, kind, county), "code")
        if kind is None and code.isdecimal() and len(code) == 5:
            kind = Kind.COUNTY.value
        values = rows.without_blanks(
            {"name": name, "kind": kind, "time_zone": line.text("time_zone")}
        )
        validate(Jurisdiction(code=code, **values))
        return code, Entry(line, values, rows.area_in(line), {"parent": line.text("parent")})

    def in_order(self, records: dict[Any, list[Entry]]) -> Iterable[tuple[Any, list[Entry]]]:
        """Order the records so that each parent comes before its children."""

        def depth(code: str) -> int:
            ancestors: set[str] = set()
            while code in records and code not in ancestors:
                ancestors.add(code)
                code = _restore_leading_zero(records[code][-1].more["parent"], records)
            return len(ancestors)

        return sorted(records.items(), key=lambda record: depth(record[0]))

    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        entry, values, stored = entries[-1], rows.merge_entries(entries), self.stored.get(key)
        area = next((each.area for each in reversed(entries) if each.area), None)
        outline, parent = area.geometry if area else None, self._parent_of(key, entry)
        self.planned.add(key)
        if stored is None:
            is_county = values.get("kind") == Kind.COUNTY and key.isdecimal() and len(key) == 5
            if is_county and not parent and key[:2] in STATES:
                parent = key[:2]
            return entry.creates(values["name"], partial(self._store, key, values, parent, outline))

        changes = rows.overwriting_changes(entry.line, stored, values)
        differences = rows.differences(entry.line, stored, changes)
        if parent and parent != (was := stored.parent.code if stored.parent else ""):
            differences.append(Difference(entry.line.column("parent"), was, parent))
            if was:
                entry.line.warn("parent", f"“{parent}” replaces “{was}”.")
        boundary = outline and Boundary.objects.filter(jurisdiction=stored).first()
        if outline and not (boundary and is_same_area(boundary.geometry, outline)):
            differences.append(Difference("geometry", "", "a new boundary"))
            if boundary:
                entry.line.warn("geometry", f"This replaces the boundary of {stored}.")
        apply = partial(self._store, key, changes, parent, outline)
        return entry.updates(stored, differences, apply)

    def _code_in(self, line: Line, kind: str | None, county: str) -> str:
        if kind == Kind.STATE and line.code("code", 2) in STATES:
            return line.code("code", 2)
        if line.text("code") in self.stored or kind not in {None, Kind.COUNTY}:
            return line.key("code")
        whole = line.code("state_code", 2) + county
        return read_fips(line, "code") or (whole if county and whole.isdecimal() else "")

    def _parent_of(self, code: str, entry: Entry) -> str:
        parent = _restore_leading_zero(entry.more["parent"], self.planned)
        if parent == code or (parent and parent not in self.planned and parent not in STATES):
            raise Invalid(f"No other jurisdiction has the code {parent}.", field="parent")
        return parent

    def _store(
        self, code: str, values: dict[str, Any], parent: str, outline: GeoJSON | None
    ) -> Jurisdiction:
        values = values | ({"parent": self._find_or_create_state(parent)} if parent else {})
        if stored := Jurisdiction.objects.filter(code=code).first():
            actions.update_jurisdiction(actor=self.actor, jurisdiction=stored, **values)
        else:
            stored = actions.create_jurisdiction(actor=self.actor, code=code, **values)
        if outline:
            actions.set_boundary(actor=self.actor, jurisdiction=stored, boundary=outline)
        return stored

    def _find_or_create_state(self, code: str) -> Jurisdiction:
        if found := self.stored.get(code) or Jurisdiction.objects.filter(code=code).first():
            return found
        if code not in STATES:
            raise Invalid(f"No jurisdiction has the code {code}.", field="parent")
        name, zone = STATES[code]
        return self._store(code, {"name": name, "kind": Kind.STATE, "time_zone": zone}, "", None)


def _restore_leading_zero(code: str, known: Container[str]) -> str:
    """Return a parent's FIPS code, restoring a leading zero that a spreadsheet dropped."""
    lost_its_zero = code.isdecimal() and len(code) in {1, 4} and code not in known
    return f"0{code}" if lost_its_zero else code
