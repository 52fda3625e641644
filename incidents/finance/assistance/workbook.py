"""One applicant's workbook, laid out as FEMA's Public Assistance summary records."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO
from itertools import groupby
from typing import Any
from zoneinfo import ZoneInfo

from agencies.directory.models import Agency
from core.times import date_text, local_text
from incidents.finance.assistance.rows import TimeRow
from incidents.finance.assistance.sheets import STYLES, Formula, Sheet, Styled
from incidents.finance.assistance.summaries import Assistance, Summary
from incidents.finance.costs import ZERO
from incidents.finance.equipment.models import Measure
from incidents.finance.models import Purchase
from incidents.finance.pricing.charges import Use

# Each column's heading, with its width and its value for a row.
Columns = Mapping[str, tuple[int, Callable[[Any], object]]]

NOT_PRICED = "Not priced"
# FEMA assigns these. They are typed once, on the first sheet, and the others repeat them.
BLANKS = ["PA ID", "Project number", "Disaster number", "Category", "Work performed"]
MEASURES = {Measure.HOUR: "Hours", Measure.DAY: "Days", Measure.MILE: "Miles"}
STRAIGHT_TIME = (
    "Regular time and overtime are totaled apart. For emergency work, FEMA usually pays only the "
    "overtime of budgeted employees."
)
STANDBY = (
    "Standby equipment is not in the total. FEMA can allow it on a day when the equipment was used "
    "intermittently for more than half of the working hours."
)
MUTUAL_AID = "Other agencies did this work. Claim it only if they billed the applicant for it."


def _price(value: Decimal | None) -> Styled:
    return Styled(NOT_PRICED if value is None else value, "price")


def _cost(row: TimeRow) -> Styled:
    return Styled(NOT_PRICED if row.price is None else row.amount, "dollars")


def _equipment(row: TimeRow) -> str:
    code = row.terms.code
    details = [code.equipment, code.capacity] if code else [row.check_in.get_kind_display()]
    return ", ".join(filter(None, details))


def _unit_price(purchase: Purchase) -> Styled:
    return Styled(purchase.amount / purchase.quantity if purchase.quantity else None, "price")


def _purchase_day(purchase: Purchase) -> date:
    return purchase.purchased_at.astimezone(ZoneInfo(purchase.incident.time_zone)).date()


SOURCE: Columns = {
    "Agency": (20, lambda row: row.check_in.agency),
    "Incident": (16, lambda row: row.check_in.incident),
}
PERSON: Columns = {
    "Name": (22, lambda row: row.name),
    "Job title": (16, lambda row: row.title),
    "Unit": (14, lambda row: row.check_in.name if row.check_in.resource_id else ""),
    **SOURCE,
    "Time": (13, lambda row: row.terms.use.label),
}
EQUIPMENT: Columns = {
    "Unit": (22, lambda row: row.name),
    "Type of equipment": (30, _equipment),
    "Cost code": (11, lambda row: row.terms.code.cost_code if row.terms.code else "Local rate"),
    "Operator": (18, lambda row: row.terms.operator),
    **SOURCE,
}
RATE: Columns = {
    "Total": (9, lambda row: row.quantity),
    "Measure": (9, lambda row: MEASURES[row.terms.measure]),
    "Rate": (11, lambda row: _price(row.price)),
}
COST: Columns = {"Total cost": (14, _cost)}
PAY: Columns = {
    **RATE,
    "Benefit rate": (11, lambda row: _price(row.price and row.terms.benefits)),
    "Total rate": (11, lambda row: _price(row.price and row.price + row.terms.benefits)),
    **COST,
}
MOSTLY_USED: Columns = {
    "Used more than half the hours on": (
        18,
        lambda row: ", ".join(date_text(day, year=False) for day in row.mostly_used_on),
    )
}
INVOICE: Columns = {
    "Invoice number": (16, lambda it: it.reference),
    "Paid by": (20, lambda it: it.agency),
    "Incident": (16, lambda it: it.incident),
    "Total cost": (14, lambda it: Styled(it.amount, "dollars")),
}
DAYS_USED: Columns = {
    "From": (13, lambda it: it.used_from),
    "To": (13, lambda it: it.used_until),
}
# Each category's form, and its columns.
PURCHASES: dict[Purchase.Category, tuple[str, Columns]] = {
    Purchase.Category.MATERIALS: (
        "009-0-124",
        {
            "Vendor": (22, lambda it: it.vendor),
            "Description": (36, lambda it: it.description),
            "Quantity": (11, lambda it: it.quantity),
            "Unit price": (11, _unit_price),
            "Date purchased": (13, _purchase_day),
            "Date used": (13, lambda it: it.used_from),
            "Source": (9, lambda it: "Stock" if it.is_from_stock else "Invoice"),
        },
    ),
    Purchase.Category.RENTALS: (
        "009-0-125",
        {
            "Type of equipment": (30, lambda it: it.description),
            "Vendor": (22, lambda it: it.vendor),
            **DAYS_USED,
            "Hours or quantity": (11, lambda it: it.quantity),
            "Rate": (11, _unit_price),
            "Date": (13, _purchase_day),
        },
    ),
    Purchase.Category.CONTRACTS: (
        "009-0-126",
        {
            "Contractor": (22, lambda it: it.vendor),
            "Scope of work": (40, lambda it: it.description),
            **DAYS_USED,
            "Date": (13, _purchase_day),
        },
    ),
}


def assistance_workbook(assistance: Assistance, applicant: Agency) -> bytes:
    from xlsxwriter import Workbook

    output, summary = BytesIO(), assistance.summary_of(applicant)
    with Workbook(output, {"in_memory": True}) as book:
        writer, equipment_costs = _Writer(book, assistance, summary), {**RATE, **COST}
        own, aid = _by_provider(summary.labor)
        own_units, aid_units = _by_provider(summary.equipment)
        writer.add_summary()
        writer.add_time("Force account labor", "009-0-123", STRAIGHT_TIME, own, PERSON, PAY)
        writer.add_time(
            "Force account equipment", "009-0-127", "", own_units, EQUIPMENT, equipment_costs
        )
        for category in PURCHASES:
            writer.add_purchases(category)
        writer.add_time("Mutual aid labor", "009-0-123", MUTUAL_AID, aid, PERSON, PAY)
        writer.add_time(
            "Mutual aid equipment", "009-0-127", MUTUAL_AID, aid_units, EQUIPMENT, equipment_costs
        )
        standby_costs = {**RATE, **MOSTLY_USED, **COST}
        writer.add_time("Standby equipment", "", STANDBY, summary.standby, EQUIPMENT, standby_costs)
        writer.add_gaps()
    return output.getvalue()


class _Writer:
    def __init__(self, book: Any, assistance: Assistance, summary: Summary) -> None:
        self._book, self._assistance, self._summary = book, assistance, summary
        self._styles = {name: book.add_format(style) for name, style in STYLES.items()}

    def add_summary(self) -> None:
        summary = self._summary
        sheet = self._begin("Summary", "", [40, 60], is_first=True)
        sheet.add_headings(["Summary record", "Total cost"])
        start = sheet.length
        for label, amount in summary.labeled_totals.items():
            sheet.add([label, Styled(amount, "dollars")])
        sheet.add_total("Total", Formula(f"=SUM({sheet.cells_since(start)})", summary.total))
        sheet.add()
        sheet.add(["Standby equipment, not in the total", Styled(summary.standby_total, "dollars")])
        if count := len(summary.not_priced):
            sheet.add_note(
                f"The total is incomplete. The sheet “{NOT_PRICED}” lists {count:,} to resolve."
            )
        sheet.add_note(STRAIGHT_TIME)

    def add_time(
        self, name: str, form: str, note: str, rows: list[TimeRow], left: Columns, right: Columns
    ) -> None:
        """Write a band of seven days for each work week."""
        sheet = self._begin(name, form, [*_widths(left), *[10] * 7, *_widths(right)], note=note)
        start = sheet.length
        for week, band in groupby(sorted(rows, key=_order), lambda row: row.terms.week):
            days = [week + timedelta(days=n) for n in range(7)]
            sheet.add_headings([*left, *days, *right])
            for row in band:
                sheet.add([*_cells(left, row), *map(row.by_day.get, days), *_cells(right, row)])
        if not rows:
            sheet.add_note("None.")
        costs = sheet.cells_since(start)
        if left is PERSON:
            times = sheet.cells_since(start, list(PERSON).index("Time"))
            for use in (Use.REGULAR, Use.OVERTIME):
                amount = _sum(row for row in rows if row.terms.use == use)
                formula = f'=SUMIF({times},"{use.label}",{costs})'
                sheet.add_total(f"Total {use.label.lower()}", Formula(formula, amount))
        self._end(sheet, Formula(f"=SUM({costs})", _sum(rows)), is_form=bool(form))

    def add_purchases(self, category: Purchase.Category) -> None:
        form, own = PURCHASES[category]
        columns = {**own, **INVOICE}
        sheet = self._begin(category.label, form, _widths(columns))
        start, rows = sheet.length, [p for p in self._summary.purchases if p.category == category]
        sheet.add_headings(columns)
        for row in rows:
            sheet.add(_cells(columns, row))
        self._end(sheet, Formula(f"=SUM({sheet.cells_since(start)})", _sum(rows)), is_form=True)

    def add_gaps(self) -> None:
        sheet = self._begin(NOT_PRICED, "", [28, 70, 22, 22])
        sheet.add_headings(["What", "Why it is not in the total", "Agency", "Incident"])
        for gap in self._summary.not_priced:
            sheet.add([gap.name, gap.reason, gap.agency, gap.incident])

    def _begin(
        self, name: str, form: str, widths: Sequence[int], *, note: str = "", is_first: bool = False
    ) -> Sheet:
        sheet, disaster = Sheet(self._book, self._styles, name, widths), self._assistance.disaster
        incidents, began, ended = disaster.incidents, disaster.began, disaster.ended
        zone, names = (
            incidents[0].time_zone,
            [f"{it.marked_name} ({it.number})" for it in incidents],
        )
        title = f"{name} summary record (after FEMA Form {form})" if form else name
        sheet.add([Styled(f"Public Assistance: {title}", "title")])
        sheet.add()
        for label, fact in {
            "Applicant": self._summary.applicant,
            "Incidents": "; ".join([*names, *self._assistance.eoc_names]),
            "Location": "; ".join(each.location for each in incidents if each.location),
            "Period covered": f"{local_text(began, zone)} to {local_text(ended, zone)}",
            "Costs through": local_text(self._assistance.until, zone),
        }.items():
            sheet.add([Styled(label, "label"), Styled(fact, "fact")])
        for label in BLANKS:
            repeated = Formula(f'=Summary!B{sheet.length + 1}&""', "")
            blank = Styled(None, "blank") if is_first else Styled(repeated, "fact")
            sheet.add([Styled(label, "label"), blank])
        if note:
            sheet.add_note(note)
        sheet.add()
        return sheet

    def _end(self, sheet: Sheet, total: Formula, *, is_form: bool) -> None:
        sheet.add_total("Total", total)
        if is_form:
            sheet.add()
            sheet.add_note(
                "Before signing, check these figures against payroll records and invoices."
            )
            for label in ("Certified by", "Title", "Date"):
                sheet.add([Styled(label, "label"), Styled(None, "blank")])


def _by_provider(rows: list[TimeRow]) -> tuple[list[TimeRow], list[TimeRow]]:
    """Return the applicant's own rows, and then mutual aid's."""
    return [r for r in rows if not r.is_mutual_aid], [r for r in rows if r.is_mutual_aid]


def _order(row: TimeRow) -> tuple[object, ...]:
    unit = row.check_in
    return row.terms.week, unit.agency.name, unit.name, row.name, row.terms.use == Use.OVERTIME


def _widths(columns: Columns) -> list[int]:
    return [width for width, _ in columns.values()]


def _cells(columns: Columns, row: object) -> list[object]:
    return [value(row) for _, value in columns.values()]


def _sum(rows: Iterable[TimeRow | Purchase]) -> Decimal:
    return sum((row.amount for row in rows), ZERO)
