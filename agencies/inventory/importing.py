from functools import cached_property, partial
from uuid import UUID

from agencies.directory.lookup import AGENCY_COLUMNS, AgencyFinder
from agencies.directory.models import Agency
from agencies.inventory import actions
from agencies.inventory.import_columns import CAPABILITY_COLUMNS, read_capability
from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from agencies.people.queries import agency_zone
from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.journal.writing import validate

IN_SERVICE = dict.fromkeys(
    ["yes", "y", "true", "t", "1", "x", "inservice", "available", "active", "frontline"], True
)
IN_SERVICE |= dict.fromkeys(
    ["no", "n", "false", "f", "0", "outofservice", "oos", "unavailable", "inactive"], False
)


class ResourceImporter(TableImporter):
    kind = "resources"
    right = DISPATCH
    columns = {
        **AGENCY_COLUMNS,
        **CAPABILITY_COLUMNS,
        **rows.POINT_COLUMNS,
        "is_in_service": Column("Yes or no.", ["in service", "available", "status", "active"]),
        "rested_at": Column(),
        "works_until": Column(aliases=["last work day", "LWD"]),
    }

    @cached_property
    def agencies(self) -> AgencyFinder:
        return AgencyFinder(self.actor)

    @cached_property
    def inventories(self) -> dict[UUID, dict[str, Resource]]:
        return {}

    def read(self, line: Line) -> tuple[tuple[Agency, str], Entry]:
        agency = self.agencies.find_authorized(line, DISPATCH)
        name = rows.required(line.text("name"), "name")
        zone = agency_zone(agency)
        values = rows.without_blanks(
            {
                **read_capability(line),
                **rows.point_in(line),
                **{each: line.time(each, zone) for each in ("rested_at", "works_until")},
                "is_in_service": line.choice("is_in_service", IN_SERVICE),
            }
        )
        validate(Resource(name=name, call_sign=actions.call_sign_of(name), **values))
        return (agency, actions.folded_call_sign(name)), Entry(line, values)

    def plan(self, key: tuple[Agency, str], entries: list[Entry]) -> Change | None:
        (agency, call_sign), entry, values = key, entries[0], rows.merge_entries(entries)
        if agency.id not in self.inventories:
            units = list(agency.resources.all())
            renamed = {
                actions.folded_call_sign(name): each for each, name in rows.original_names(units)
            }
            alike = {actions.folded_call_sign(each.name): each for each in units}
            self.inventories[agency.id] = renamed | alike | {each.call_sign: each for each in units}
        inventory, name = self.inventories[agency.id], entry.line.text("name")
        unit = inventory.get(actions.call_sign_of(name)) or inventory.get(call_sign)
        if unit is None:
            add = partial(
                actions.add_resource, actor=self.actor, agency=agency, name=name, **values
            )
            return entry.creates(name, add)
        if actions.folded_call_sign(unit.name) != call_sign:
            entry.line.warn("name", f"This unit has been renamed {unit}, and keeps that name.")
        changes = rows.overwriting_changes(entry.line, unit, values)
        update = partial(actions.update_resource, actor=self.actor, resource=unit, **changes)
        return entry.updates(unit, rows.differences(entry.line, unit, changes), update)
