import re
from functools import cached_property, partial
from typing import Any

from agencies.directory.lookup import AGENCY_COLUMNS, AgencyFinder
from agencies.directory.models import Agency
from agencies.inventory.import_columns import NUMERALS
from agencies.people.access import DISPATCH
from agencies.supplies import actions
from agencies.supplies.catalog import EACH, is_same_unit
from agencies.supplies.models import ResourceType, Stock
from agencies.supplies.queries import stock_key
from core.folding import fold_text
from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.journal.writing import validate
from core.problems import Invalid


class StockImporter(TableImporter):
    kind = "stock"
    right = DISPATCH
    needs = [["item"], ["quantity"]]
    columns = {
        **AGENCY_COLUMNS,
        "item": Column("Such as Cots.", ["item name", "name", "commodity", "description"]),
        "quantity": Column(
            "How many are on hand.", ["qty", "on hand", "quantity on hand", "qty on hand", "count"]
        ),
        "unit": Column("Such as each or pallets.", ["unit of measure", "UOM", "units"]),
        "location": Column(
            "Where it is kept.", ["warehouse", "site", "storage location"], is_common=True
        ),
    }

    @cached_property
    def agencies(self) -> AgencyFinder:
        return AgencyFinder(self.actor)

    @cached_property
    def stored(self) -> dict[object, Stock]:
        return {(e.agency_id, stock_key(e.item, e.location)): e for e in Stock.objects.all()}

    def read(self, line: Line) -> tuple[tuple[Agency, object], Entry]:
        agency = self.agencies.find_authorized(line, DISPATCH)
        item, location = rows.required(line.text("item"), "item"), line.known("location")
        if (quantity := line.count("quantity", [EACH, "ea"])) is None:
            raise Invalid("The quantity is missing.", field="quantity")
        values = {"item": item, "location": location, "quantity": quantity}
        values = rows.without_blanks(values | {"unit": line.known("unit")})
        validate(Stock(**values))
        return (agency, stock_key(item, location)), Entry(line, values)

    def plan(self, key: tuple[Agency, object], entries: list[Entry]) -> Change | None:
        (agency, place), (entry, *lots) = key, entries
        values = dict(entry.values)
        # A warehouse lists each lot or shelf on its own row.
        for lot in lots:
            if not is_same_unit(lot.values.get("unit", ""), values.get("unit", "")):
                cause = f"{values['item']} is counted in two different units at one location."
                raise Invalid(cause, field="unit")
            lot.line.warn("quantity", "This was added to an earlier row for the same item.")
            values["quantity"] += lot.values["quantity"]
        validate(counted := Stock(**values))
        if (stock := self.stored.get((agency.id, place))) is None:
            add = partial(actions.add_stock, actor=self.actor, agency=agency, **values)
            return entry.creates(counted, add)
        count: dict[str, Any] = {
            name: values[name] for name in ("quantity", "unit") if name in values
        }
        changes = rows.overwriting_changes(entry.line, stock, count)
        update = partial(actions.update_stock, actor=self.actor, stock=stock, **changes)
        return entry.updates(stock, rows.differences(entry.line, stock, changes), update)


class ResourceTypeImporter(TableImporter):
    kind = "resource-types"
    columns = {
        "name": Column("The resource's name.", ["title", "resource name", "resource"]),
        "code": Column("Its ID in FEMA's library.", ["RTLT ID", "resource id", "id"]),
        "kind": Column("Such as Team or Equipment.", ["resource kind"]),
        "discipline": Column("Such as Search and Rescue.", ["resource category", "category"]),
        "description": Column("What it is."),
        "types": Column("Such as Type I, Type II.", ["type levels", "levels"]),
    }

    @cached_property
    def stored(self) -> dict[str, ResourceType]:
        known = list(ResourceType.objects.all())
        return {fold_text(e.name): e for e in known} | {e.code: e for e in known if e.code}

    def read(self, line: Line) -> tuple[str, Entry]:
        name = rows.required(line.text("name"), "name")
        values: dict[str, Any] = {each: line.known(each) for each in ("code", "kind", "discipline")}
        values |= {"name": name, "description": line.prose("description"), "types": _types(line)}
        validate(ResourceType(**values))
        return values["code"] or fold_text(name), Entry(line, rows.without_blanks(values))

    def plan(self, key: str, entries: list[Entry]) -> Change | None:
        entry, values = entries[0], rows.merge_entries(entries)
        known = self.stored.get(key) or self.stored.get(fold_text(values["name"]))
        if known is None or known.code not in {"", values.get("code", known.code)}:
            add = partial(actions.add_resource_type, actor=self.actor, **values)
            return entry.creates(values["name"], add)
        changes = rows.overwriting_changes(entry.line, known, values)
        update = partial(
            actions.update_resource_type, actor=self.actor, resource_type=known, **changes
        )
        return entry.updates(known, rows.differences(entry.line, known, changes), update)


def _types(line: Line) -> str:
    """Read `Type II, Type I` as `1, 2`."""
    numbers = {word: n for n, numeral in enumerate(NUMERALS, 1) for word in (numeral, str(n))}
    words = re.findall(r"\w+", line.text("types").lower())
    return ", ".join(map(str, sorted({numbers[each] for each in words if each in numbers})))
