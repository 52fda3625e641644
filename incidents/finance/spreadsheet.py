"""The workbook that an agency sends in for reimbursement."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from io import BytesIO

from agencies.directory.models import Agency
from core.times import local_text
from incidents.finance.costs import Costs


def reimbursement_workbook(costs: Costs, only: Agency | None = None) -> bytes:
    from xlsxwriter import Workbook

    incident, output = costs.incident, BytesIO()
    # What people typed is never taken for a formula or a link.
    book = Workbook(
        output, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    )
    bold, number = book.add_format({"bold": True}), book.add_format({"num_format": "#,##0.00"})
    title = f"{incident.marked_name} ({incident.number}), to {local_text(costs.until, incident.time_zone)}"

    def add_sheet(
        name: str, headings: str, rows: Iterable[tuple[Agency, Sequence[object]]]
    ) -> None:
        sheet = book.add_worksheet(name)
        sheet.write_string(0, 0, title, bold)
        sheet.write_row(1, 0, ["Agency", *headings.split(", ")], bold)
        wanted = ([agency.name, *cells] for agency, cells in rows if only in {None, agency})
        for row, cells in enumerate(wanted, start=2):
            for column, value in enumerate(cells):
                if isinstance(value, str):
                    sheet.write_string(row, column, value)
                else:
                    sheet.write(row, column, value, number if isinstance(value, Decimal) else None)
        sheet.set_column(0, 1, 30)
        sheet.set_column(2, 12, 15)
        sheet.freeze_panes(2, 0)

    add_sheet(
        "Summary",
        "Has spent, Parts, Bears, Is owed",
        ((s.agency, [s.has_spent, s.parts, s.bears, s.is_owed]) for s in costs.shares),
    )
    add_sheet(
        "Time",
        "Unit, Kind, Order number, Period, Work hours, Standby hours, Person hours, Equipment, Personnel, Amount, Note",
        (
            (
                t.check_in.agency,
                [
                    *(
                        t.check_in.name,
                        t.check_in.get_kind_display(),
                        t.check_in.order_number,
                        t.period,
                    ),
                    *(
                        t.work_hours,
                        t.standby_hours,
                        t.person_hours,
                        t.equipment,
                        t.personnel,
                        t.amount,
                    ),
                    "No rate" if t.lacks_rate else "",
                ],
            )
            for t in costs.time
        ),
    )
    add_sheet(
        "Purchases",
        "Description, Vendor, Reference, When, Amount",
        (
            (
                p.agency,
                [
                    p.description,
                    p.vendor,
                    p.reference,
                    local_text(p.purchased_at, incident.time_zone),
                    p.amount,
                ],
            )
            for p in costs.purchases
        ),
    )
    book.close()
    return output.getvalue()
