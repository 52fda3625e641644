"""Reads xlsx, xls and ods workbooks."""

import io
import re
import zipfile
import zlib

from core.tables.columns import Headings
from core.tables.errors import TableError
from core.tables.grids import Grid, header_score, read_grid
from core.tables.limits import Limits, check_limit
from core.tables.table import Table

ZIP_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
WORKBOOK_SIGNATURES = (ZIP_SIGNATURE, XLS_SIGNATURE)
FILLED_XLSX_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br=["']([A-Z]{1,3})(\d{1,10})["'][^<>]*(?<!/)>""")
UNREADABLE = (
    "The file is damaged, has a password, or is an archive rather than a workbook. "
    "Open it and save it again as xlsx or CSV."
)


def read_workbook(data: bytes, headings: Headings, limits: Limits) -> Table:
    """Read the visible sheet whose header fits best."""
    if data.startswith(ZIP_SIGNATURE):
        _check_archive(data, limits)
    sheets = _visible_sheets(data, limits)
    if not sheets:
        raise TableError("The workbook is empty.")
    best = max(sheets, key=lambda name: header_score(sheets[name], headings))
    table = read_grid(sheets.pop(best), headings, limits)
    table.is_workbook = True
    if sheets:
        table.notes.append(f"Only the sheet “{best}” was read, not: {', '.join(sheets)}.")
    return table


def _visible_sheets(data: bytes, limits: Limits) -> dict[str, Grid]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets: dict[str, Grid] = {}
    cells = 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in workbook.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            if sheet.end:
                cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
                check_limit(cells, limits.cells, "cells")
                sheets[about.name] = sheet.to_python(skip_empty_area=False)
    except CalamineError as error:
        raise TableError(UNREADABLE) from error
    return sheets


def _check_archive(data: bytes, limits: Limits) -> None:
    """Check the size first: calamine allocates memory for every cell up to the last filled one."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            check_limit(sum(m.file_size for m in members), limits.unpacked_size, "unpacked bytes")
            for member in members:
                with archive.open(member) as part:
                    check_limit(_extent(part.read(member.file_size + 1)), limits.cells, "cells")
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise TableError(UNREADABLE) from error


def _extent(xml: bytes) -> int:
    columns, height = set(), 0
    for cell in FILLED_XLSX_CELL.finditer(xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return height * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))
