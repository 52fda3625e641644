"""Writes a sheet of the Public Assistance workbook, one row after another."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from core.exports.formats import write_text

CELL = {"border": 1, "border_color": "#BFBFBF", "valign": "top"}
HEADING = CELL | {"bold": True, "bg_color": "#E7ECF3", "text_wrap": True, "valign": "bottom"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "note": {"italic": True, "text_wrap": True, "valign": "top"},
    "label": {"bold": True, "valign": "top"},
    "fact": {"align": "left"},
    "blank": CELL | {"bg_color": "#FFF9DB", "align": "left"},
    "heading": HEADING,
    "day": HEADING | {"num_format": "ddd m/d", "align": "right"},
    "text": CELL | {"text_wrap": True},
    "date": CELL | {"num_format": "mmm d, yyyy"},
    "number": CELL | {"num_format": "#,##0.00"},
    "price": CELL | {"num_format": "$#,##0.00##"},
    "dollars": CELL | {"num_format": "$#,##0.00"},
    "total": {"bold": True, "num_format": "$#,##0.00", "top": 1},
}


@dataclass(frozen=True)
class Styled:
    value: object
    style: str


@dataclass(frozen=True)
class Formula:
    """A formula, with its result for programs that do not calculate."""

    text: str
    result: Decimal | str


class Sheet:
    def __init__(
        self, book: Any, styles: Mapping[str, Any], name: str, widths: Sequence[int]
    ) -> None:
        self._sheet, self._styles, self._widths = book.add_worksheet(name), styles, widths
        # The number of rows written so far.
        self.length = 0
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer("&C&A, page &P of &N")
        self._sheet.hide_gridlines(2)

    def add(self, cells: Iterable[object] = ()) -> None:
        for column, cell in enumerate(cells):
            self._write(column, cell if isinstance(cell, Styled) else _styled(cell))
        self.length += 1

    def add_headings(self, headings: Iterable[str | date]) -> None:
        self.add(Styled(each, "day" if isinstance(each, date) else "heading") for each in headings)

    def add_note(self, text: str) -> None:
        self._sheet.merge_range(self.length, 0, self.length, len(self._widths) - 1, "")
        self._sheet.set_row(self.length, 15 * (1 + len(text) // sum(self._widths)))
        self.add([Styled(text, "note")])

    def add_total(self, label: str, amount: Decimal | Formula) -> None:
        """Write a total under the last column."""
        self._write(0, Styled(label, "label"))
        self._write(len(self._widths) - 1, Styled(amount, "total"))
        self.length += 1

    def cells_since(self, start: int, column: int = -1) -> str:
        """Return the range of one column, from the row after `start` to the latest."""
        letter = chr(ord("A") + column % len(self._widths))
        return f"{letter}{start + 1}:{letter}{self.length}"

    def _write(self, column: int, cell: Styled) -> None:
        value, style, place = cell.value, self._styles[cell.style], (self.length, column)
        if isinstance(value, Formula):
            self._sheet.write_formula(*place, value.text, style, value.result)
        elif isinstance(value, Decimal):
            self._sheet.write_number(*place, value, style)
        elif isinstance(value, date):
            self._sheet.write_datetime(*place, value, style)
        elif value is None or value == "":
            self._sheet.write_blank(*place, None, style)
        else:
            write_text(self._sheet, *place, str(value), style)


def _styled(value: object) -> Styled:
    if isinstance(value, Decimal):
        return Styled(value, "number")
    return Styled(value, "date" if isinstance(value, date) else "text")
