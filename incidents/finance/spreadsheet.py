"""The workbook that an agency submits for reimbursement."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from io import BytesIO
from operator import attrgetter
from typing import Any

from agencies.directory.models import Agency
from core.exports.formats import write_text
from core.times import local_text, numeric_text
from incidents.finance.costs import Costs

# Each sheet's column headings, and the attribute for each. The agency is always first.
SUMMARY = {
    "Agency": "agency",
    "Has spent": "spent",
    "Parts": "parts",
    "Bears": "bears",
    "Is owed": "balance",
}
TIME = {
    "Agency": "check_in.agency",
    "Unit": "check_in.name",
    "Kind": "check_in.kind",
    "Order number": "check_in.order_number",
    "Period": "period",
    "Work hours": "work_hours",
    "Standby hours": "standby_hours",
    "Person hours": "person_hours",
    "Equipment": "equipment",
    "Personnel": "personnel",
    "Amount": "amount",
    "Lacks a rate": "lacks_rate",
    "Lacks a headcount": "lacks_headcount",
}
PURCHASES = {
    "Agency": "agency",
    "Description": "description",
    "Vendor": "vendor",
    "Reference": "reference",
    "When": "purchased_at",
    "Amount": "amount",
}


def reimbursement_workbook(costs: Costs, only: Agency | None = None) -> bytes:
    from xlsxwriter import Workbook

    incident, output = costs.incident, BytesIO()
    book = Workbook(output, {"in_memory": True})
    bold, number = book.add_format({"bold": True}), book.add_format({"num_format": "#,##0.00"})
    until = local_text(costs.until, incident.time_zone)

    def add_sheet(name: str, columns: Mapping[str, str], entries: Sequence[Any]) -> None:
        sheet = book.add_worksheet(name)
        sheet.write_string(
            0, 0, f"{incident.marked_name} ({incident.number}), through {until}", bold
        )
        sheet.write_row(1, 0, list(columns), bold)
        rows = (
            each for each in map(attrgetter(*columns.values()), entries) if only in {None, each[0]}
        )
        for row, cells in enumerate(rows, start=2):
            for column, value in enumerate(cells):
                if isinstance(value, datetime):
                    value = numeric_text(value, incident.time_zone)
                if isinstance(value, str | Agency):
                    # Write user input as plain text, so that it is never treated as a formula or
                    # link.
                    write_text(sheet, row, column, str(value))
                else:
                    sheet.write(row, column, value, number if isinstance(value, Decimal) else None)
        sheet.set_column(0, 1, 30)
        sheet.set_column(2, len(columns), 15)
        sheet.freeze_panes(2, 0)

    add_sheet("Summary", SUMMARY, costs.shares)
    add_sheet("Time", TIME, costs.time)
    add_sheet("Purchases", PURCHASES, costs.expenses)
    book.close()
    return output.getvalue()
