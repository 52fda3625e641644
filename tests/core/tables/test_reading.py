import io
import json
import zipfile
from datetime import date

import openpyxl
import pytest
import xlwt

from core.tables.columns import Headings
from core.tables.errors import TableError
from core.tables.limits import Limits
from core.tables.reading import read_table

HEADINGS = Headings({"name": [], "code": []})
CLEAN = "Name,Code\nCañon Vale,A1\nOak Flat,B2\n"
RECORDS = [{"Name": "Cañon Vale", "Code": "A1"}, {"Name": "Oak Flat", "Code": "B2"}]
GRID = [line.split(",") for line in CLEAN.splitlines()]
POINT = {"type": "Point", "coordinates": [-120.0, 38.0]}


def read(content, **limits):
    if not isinstance(content, bytes | str):
        content = json.dumps(content)
    data = content.encode() if isinstance(content, str) else content
    return read_table(data, HEADINGS, Limits(**limits))


def xlsx(hidden=(), **sheets):
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def xls(rows):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Sheet")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def archive(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def ods(rows):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in rows
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<table:table table:name="Sheet">{body}</table:table>',
        }
    )


SAME_TABLE = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    **{f"separator {mark!r}": CLEAN.replace(",", mark) for mark in "\t;|"},
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r", "\r\n", "\r\r\n")},
    "declared separator": "sep=^\n" + CLEAN.replace(",", "^"),
    "title": "Towns, villages, and farms\n\n" + CLEAN.replace(",", ";"),
    "blank rows and columns": ",,,\n,Name,,Code\n,Cañon Vale,,A1\n\n,Oak Flat,,B2,,\n",
    "padding": ' Name , Code\n "Cañon Vale" , A1 \nOak Flat\xa0,"B2" ',
    "repeated header": CLEAN.replace("Oak", "Name,Code\nOak"),
    "xlsx": xlsx(Towns=[["All towns"], [], *([None, *row] for row in GRID)]),
    "xls": xls([["All towns"], [], *GRID]),
    "ods": ods(GRID),
    "text formula": CLEAN.replace("A1", '="A1"'),
    "json": RECORDS,
    "nested json": {"links": [{"to": 1}] * 3, "result": {"towns": RECORDS}},
    "geojson": {"features": [{"type": "Feature", "properties": r} for r in RECORDS]},
    "arcgis": {"fields": [{"name": "Name"}], "features": [{"attributes": r} for r in RECORDS]},
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_every_form_gives_the_same_table(form):
    table = read(SAME_TABLE[form])
    assert table.columns == ["Name", "Code"]
    assert [row.cells for row in table.rows] == RECORDS
    assert not any(row.defect for row in table.rows)


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    text = 'Title\n\nName,Code\n"Two\nlines",A\n\nOak,B\n'
    sheet = xlsx(Towns=[[], ["Title"], GRID[0], GRID[1], [], GRID[2]])
    assert [row.number for row in read(text).rows] == [4, 6]
    assert [row.number for row in read(sheet).rows] == [4, 6]


def test_blank_and_repeated_headings_get_names():
    assert read("Name,Name,\na,b,c\n").columns == ["Name", "Name (2)", "column 3"]


def test_a_row_that_overflows_the_header_is_marked():
    assert "more cells" in read("Name,Code\nVale, Upper,A1\n").rows[0].defect


def test_a_stray_byte_in_utf8_is_named_and_garbles_nothing():
    with pytest.raises(TableError, match="line 3"):
        read("name,code\nPeña Doña,1\nOak".encode() + b"\xe9,2\n")


def test_an_assumed_encoding_is_noted():
    assert "Windows-1252" in read(CLEAN.encode("cp1252")).notes[0]
    assert read(CLEAN).notes == []


def test_the_fitting_visible_sheet_is_read_and_the_others_are_named():
    table = read(xlsx(Cover=[["a", "b", "c"]], Old=GRID[:2], Towns=GRID, hidden=["Old"]))
    assert len(table.rows) == 2
    assert table.notes == ["Only the sheet “Towns” was read, not: Cover."]


def test_workbook_cells_keep_their_type():
    table = read(xlsx(Towns=[["Name", "Code"], [date(2031, 3, 4), 0]]))
    assert table.rows[0].cells == {"Name": date(2031, 3, 4), "Code": 0}


def test_nested_objects_become_dotted_columns():
    assert read({"name": "Oak", "at": {"lat": 1}}).rows[0].cells == {"name": "Oak", "at.lat": 1}


def test_a_feature_keeps_its_id_and_geometry():
    (row,) = read({"type": "Feature", "id": 7, "properties": None, "geometry": POINT}).rows
    assert (row.cells, row.geometry) == ({"id": 7}, POINT)


def test_a_record_that_is_no_object_is_marked():
    assert [bool(row.defect) for row in read([RECORDS[0], None]).rows] == [False, True]


def test_a_cut_short_download_is_noted():
    assert "left records out" in read({"features": [], "exceededTransferLimit": True}).notes[0]


def arcgis_row(geometry, wkid=4326):
    feature = {"attributes": RECORDS[0], "geometry": geometry}
    return read({"spatialReference": {"wkid": wkid}, "features": [feature]}).rows[0]


def square(low, high):
    return [[low, low], [low, high], [high, high], [high, low], [low, low]]


def test_web_mercator_becomes_degrees():
    row = arcgis_row({"x": -13358338.895, "y": 4579425.813}, wkid=102100)
    assert row.geometry["coordinates"] == pytest.approx(POINT["coordinates"])


def test_arcgis_holes_go_to_the_outline_around_them():
    small, large, hole = square(0, 1), square(2, 9), square(3, 4)[::-1]
    row = arcgis_row({"rings": [hole, small, large]})
    assert row.geometry == {"type": "MultiPolygon", "coordinates": [[small], [large, hole]]}


@pytest.mark.parametrize(
    ("geometry", "wkid", "cause"),
    [
        ({"x": 1, "y": 2}, 2229, "outSR=4326"),
        ({"paths": []}, 4326, "point or polygon"),
        ({"rings": [[[0, 0], [1, 1]]]}, 4326, "point or polygon"),
    ],
)
def test_unusable_arcgis_geometry_marks_its_row(geometry, wkid, cause):
    assert cause in arcgis_row(geometry, wkid).defect


REFUSED = {
    "empty": (" \n", {}, "is empty"),
    "empty workbook": (xlsx(), {}, "is empty"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0", {}, "not a readable table"),
    "web page": ("<!DOCTYPE html><p>Sign in", {}, "not a readable table"),
    "open quote": ('Name,Code\n"Oak,A\nElm,B\n', {}, "Row 2 .* not closed"),
    "cut json": ('[{"name":\n', {}, "not valid at line"),
    "no records": ([1, 2], {}, "no records"),
    "cut workbook": (xlsx(Towns=GRID)[:900], {}, "damaged"),
    "other archive": (archive({"towns.csv": CLEAN}), {}, "an archive"),
    "size": (CLEAN, {"size": 10}, "10 bytes"),
    "rows": (CLEAN, {"rows": 1}, "1 rows"),
    "records": (RECORDS, {"rows": 1}, "1 rows"),
    "cells": (CLEAN, {"cells": 3}, "3 cells"),
    "nesting": ([{"a": {"b": [1]}}], {"nesting": 3}, "3 levels"),
    "unpacked size": (xlsx(Towns=GRID), {"unpacked_size": 999}, "999 unpacked"),
    "far stray cell": (xlsx(Towns=[*GRID, *[[]] * 999, {"XFD": 1}]), {}, "10,000,000 cells"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_its_cause(case):
    content, limits, cause = REFUSED[case]
    with pytest.raises(TableError, match=cause):
        read(content, **limits)
