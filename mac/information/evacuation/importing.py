from collections import defaultdict
from functools import cached_property, partial
from typing import Any

from core.folding import fold_text
from core.geometry import Area, as_shape, is_same_area, read_area
from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.imports.report import Difference
from core.journal.writing import validate
from core.problems import Invalid
from mac.information.evacuation import actions
from mac.information.evacuation.access import KEEP_ZONES
from mac.information.evacuation.models import EvacuationZone
from mac.information.evacuation.shapes import are_in_one_county, as_geometry, share_ground

NAMES = [
    *("zone name", "evac zone name", "evacuation zone name", "name", "evacuation zone"),
    *("evac zone", "EZone", "hurricane evacuation zone", "hurricane", "zone", "zone label"),
    *("label", "evac level", "evac"),
]
CODES = [
    *("zone id", "evac zone id", "evacuation zone id", "zone code", "code", "zone number"),
    *("zone num", "zone no", "identifier", "evac id"),
]
POPULATIONS = [
    *("est population", "estimated population", "est pop", "total population", "total pop"),
    *("tot pop", "pop", "pop total", "pop est", "population 2020", "pop 2020", "pop20"),
    *("population night", "night pop", "residents", "population 2010", "pop 2010", "pop10"),
]
AREA_FIELDS = ["geometry", "west", "south", "east", "north"]


class ZoneImporter(TableImporter):
    kind = "evacuation-zones"
    right = KEEP_ZONES
    needs = [["name", "code"]]
    columns = {
        "name": Column("As residents know it. Required unless there is a code.", NAMES),
        "code": Column("The zone's ID, by which a later file updates it.", CODES),
        "population": Column("How many people live in it.", POPULATIONS),
        "description": Column("For staff.", ["zone description", "descr", "desc", "notes"]),
        # A state's file repeats the same letters in every county.
        "county": Column(aliases=["county name", "county nam", "cnty name"]),
    }

    @cached_property
    def stored(self) -> dict[str, list[EvacuationZone]]:
        found = defaultdict(list)
        for zone in EvacuationZone.objects.order_by("created_at"):
            for key in {fold_text(zone.code), fold_text(zone.name)} - {""}:
                found[key].append(zone)
        return found

    def read(self, line: Line) -> tuple[object, Entry]:
        code, name = line.key("code"), line.key("name")
        population = line.number("population", dict.fromkeys([*rows.PEOPLE, "residents"], 1))
        if population is not None and population < 0:
            line.warn("population", f"{population:g} is not a population and was ignored.")
            population = None
        values = rows.without_blanks(
            {
                "name": name,
                "code": code,
                "description": line.known("description"),
                # A population that was estimated from census blocks is rarely a whole number.
                "population": None if population is None else round(population),
            }
        )
        label = rows.required(name or code, "name")
        validate(EvacuationZone(**{"name": label, **values}), except_for=AREA_FIELDS)
        key = fold_text(line.known("county")), fold_text(code or name)
        return key, Entry(line, values, _area_in(line))

    def plan(self, key: Any, entries: list[Entry]) -> Change | None:
        entry, (values, area) = entries[-1], _joined(entries)
        stored = self._match(values, area)
        if stored is None:
            if area is None:
                raise Invalid("A new zone needs a polygon, and this has none.", field="geometry")
            values = {"name": values.get("code"), **values, "geometry": area.geometry}
            return entry.creates(
                values["name"], partial(actions.add_zone, actor=self.actor, **values)
            )
        changes = rows.overwriting_changes(entry.line, stored, values)
        differences = rows.differences(entry.line, stored, changes)
        if area and not is_same_area(stored.geometry, area.geometry):
            changes["geometry"] = area.geometry
            differences.append(Difference("geometry", "", "a new outline"))
            entry.line.warn("geometry", f"This replaces the outline of {stored}.")
        if changes:
            actions.require_may_edit(self.actor, stored)
        update = partial(actions.update_zone, actor=self.actor, evacuation_zone=stored, **changes)
        return entry.updates(stored, differences, update)

    def _match(self, values: dict[str, Any], area: Area | None) -> EvacuationZone | None:
        code, name = (fold_text(values.get(each, "")) for each in ("code", "name"))
        alike = [each for each in self.stored.get(code, []) if fold_text(each.code) in {code, ""}]
        alike = alike or [each for each in self.stored.get(name, []) if not (code and each.code)]
        if area is None:
            if len(alike) > 1:
                raise Invalid("Several zones have this name. Include its polygon.", field="name")
            return next(iter(alike), None)
        shape = as_shape(area.geometry)
        for is_same in (share_ground, are_in_one_county):
            for zone in alike:
                if is_same(shape, as_shape(zone.geometry)):
                    return zone
        return None


def _area_in(line: Line) -> Area | None:
    """GIS programs write a collection when a polygon has a stray line or point attached."""
    geometry = line.row.geometry or {}
    parts = geometry.get("geometries")
    if geometry.get("type") != "GeometryCollection" or not isinstance(parts, list):
        return rows.area_in(line)
    polygons = [e for e in parts if isinstance(e, dict) and "Polygon" in str(e.get("type"))]
    areas = [read_area(each, field="geometry") for each in polygons]
    if len(areas) < len(parts) or any(each.repair for each in areas):
        line.warn("geometry", "The shape was repaired: only its valid polygons were kept.")
    return _union(areas)


def _joined(entries: list[Entry]) -> tuple[dict[str, Any], Area | None]:
    """A zone that is in several pieces, such as islands, often has a feature for each."""
    pieces = list({str(e.area.geometry): e for e in entries if e.area}.values())
    if len(pieces) < 2:
        return rows.merge_entries(entries), pieces[0].area if pieces else None
    values = {name: value for each in entries for name, value in each.values.items()}
    counts = [each.values["population"] for each in pieces if "population" in each.values]
    note = f"{len(pieces)} features were joined into one zone."
    if len(set(counts)) > 1:
        values["population"] = sum(counts)
        note += " Their populations were added up."
    elif len(counts) > 1:
        note += " Each has the same population, which was counted once."
    entries[-1].line.warn("geometry", note)
    return values, _union([each.area for each in pieces if each.area])


def _union(areas: list[Area]) -> Area | None:
    import shapely

    whole = shapely.union_all([as_shape(each.geometry) for each in areas])
    return read_area(as_geometry(whole), field="geometry") if areas else None
