from datetime import date
from decimal import Decimal
from functools import cached_property, partial

from core.imports import entries as rows
from core.imports.kinds import Change, Column, Entry, TableImporter
from core.imports.lines import Line
from core.journal.writing import validate
from core.problems import Invalid
from core.tables.columns import fold
from incidents.finance.equipment.actions import set_equipment_rate
from incidents.finance.equipment.models import EquipmentRate, Measure

Key = tuple[str, date | None]
MEASURES = rows.choice_lookup(
    Measure, hr="hour", hours="hour", hourly="hour", mi="mile", miles="mile", daily="day"
)


class EquipmentRateImporter(TableImporter):
    kind = "equipment-rates"
    needs = [["cost_code"], ["rate"]]
    columns = {
        "cost_code": Column("Such as 8680.", ["code", "FEMA code", "equipment code"]),
        "equipment": Column("What it is.", ["description", "equipment description", "name"]),
        "specification": Column("Its make or features.", ["specifications"]),
        "capacity": Column("Its size.", ["capacity or size", "capacity/size", "size"]),
        "horsepower": Column("Such as “to 500”.", ["HP"]),
        "notes": Column("What the rate includes."),
        "unit": Column("Hour, day or mile.", ["units", "per"], is_common=True),
        "rate": Column(
            "In dollars.",
            [
                "rates",
                *(
                    f"{n} {word}"
                    for n in range(2017, 2050)
                    for word in ("rate", "rates", "updated rate")
                ),
            ],
        ),
        "effective_date": Column(
            "The schedule applies to incidents that start on or after this day.",
            ["effective"],
            is_common=True,
        ),
    }

    @cached_property
    def schedule(self) -> dict[Key, EquipmentRate]:
        return {(each.cost_code, each.effective_date): each for each in EquipmentRate.objects.all()}

    def read(self, line: Line) -> tuple[Key, Entry]:
        code = rows.required(line.key("cost_code"), "cost_code")
        rate, unit = line.dollars("rate"), line.known("unit")
        if rate is None:
            raise Invalid("The rate is missing.", field="rate")
        if unit and fold(unit) not in MEASURES:
            raise Invalid(f"“{unit}” is not hour, day or mile.", field="unit")
        values = rows.without_blanks(
            {
                **{name: line.text(name) for name in ("equipment", "capacity", "horsepower")},
                **{name: line.prose(name) for name in ("specification", "notes")},
                "unit": MEASURES.get(fold(unit)),
                "rate": Decimal(f"{rate:.3f}"),
            }
        )
        validate(EquipmentRate(cost_code=code, **values), except_for=["equipment"])
        starts = line.time("effective_date", "UTC")
        return (code, starts.date() if starts else None), Entry(line, values)

    def plan(self, key: Key, entries: list[Entry]) -> Change | None:
        (code, starts), entry, values = key, entries[0], rows.merge_entries(entries)
        save = partial(set_equipment_rate, actor=self.actor, cost_code=code, effective_date=starts)
        if (known := self.schedule.get(key)) is None:
            name = rows.required(values.get("equipment", ""), "equipment")
            return entry.creates(f"{code} {name}", partial(save, **values))
        changes = rows.overwriting_changes(entry.line, known, values)
        if "rate" in changes:
            entry.line.source.note(
                "Replacing a rate also changes the cost of past incidents. To keep their cost, "
                "give the new schedule an effective date (--set effective_date=YYYY-MM-DD)."
            )
        differences = rows.differences(entry.line, known, changes)
        return entry.updates(known, differences, partial(save, **changes))
