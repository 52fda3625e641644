"""Write a list as CSV, xlsx, GeoJSON or KML. User input is always written as plain text."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.api.encoding import encode
from core.exports.table import ExportTable, geometry_of
from core.geometry import GeoJSON, as_shape
from core.markup import Writer, as_document
from core.tables.formulas import escape_formula

KML = "http://www.opengis.net/kml/2.2"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_CELL_LENGTH = 32_767
TOO_LONG = "(Too long for a cell. Export it as CSV.)"


def as_text(value: Any) -> str:
    """Format a value as the API does, but without the quotes around a time or an id."""
    if value is None or isinstance(value, str):
        return value or ""
    return encode(value).decode().strip('"')


def write_csv(listed: ExportTable) -> bytes:
    # Without the byte-order mark, Excel garbles accented letters.
    output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8-sig", newline="")
    # Quote all text. Otherwise a spreadsheet that splits on semicolons could start a new cell in
    # the middle of user input.
    writer = csv.writer(output, quoting=csv.QUOTE_NONNUMERIC)
    csv.writer(output).writerow(listed.columns)
    for row in listed.rows:
        cells = map(row.get, listed.columns)
        writer.writerow(
            each if _is_number(each) else escape_formula(as_text(each)) for each in cells
        )
    return output.detach().getvalue()


def write_xlsx(listed: ExportTable) -> bytes:
    from xlsxwriter import Workbook

    output = io.BytesIO()
    book = Workbook(output, {"constant_memory": True})
    sheet = book.add_worksheet(listed.title[:31])
    sheet.set_column(0, len(listed.columns) - 1, 20)
    sheet.freeze_panes(1, 0)
    sheet.write_row(0, 0, listed.columns, book.add_format({"bold": True}))
    for number, row in enumerate(listed.rows, start=1):
        for column, value in enumerate(map(row.get, listed.columns)):
            if isinstance(value, bool):
                sheet.write_boolean(number, column, value)
            # A workbook keeps 16 digits, but a float can need 17. Such a float is written as text.
            elif _is_number(value) and float(f"{value:.16G}") == value:
                sheet.write_number(number, column, value)
            elif text := as_text(value):
                write_text(
                    sheet, number, column, text if len(text) <= MAX_CELL_LENGTH else TOO_LONG
                )
    book.close()
    return output.getvalue()


def write_geojson(listed: ExportTable) -> bytes:
    fields = [name for name in listed.columns if name != "geometry"]
    features = [
        {
            "type": "Feature",
            "id": row["id"],
            "geometry": _oriented(geometry_of(row)),
            "properties": {name: row.get(name) for name in fields},
        }
        for row in listed.rows
    ]
    return encode({"type": "FeatureCollection", "features": features})


def write_kml(listed: ExportTable) -> bytes:
    kml, placemarks = Writer(KML), []
    for row in listed.rows:
        data = [
            kml("Data", kml("value", text), name=name)
            for name in listed.columns
            if name != "geometry" and (text := as_text(row.get(name)))
        ]
        name = kml.optional("name", row.get("name", ""))
        shape = _as_kml(kml, _oriented(geometry_of(row)))
        placemarks.append(kml("Placemark", name, kml("ExtendedData", *data), shape))
    return as_document(kml("kml", kml("Document", kml("name", listed.title), *placemarks)))


@dataclass(frozen=True)
class Format:
    media_type: str
    write: Callable[[ExportTable], bytes]


FORMATS = {
    "csv": Format("text/csv; charset=utf-8", write_csv),
    "xlsx": Format(XLSX, write_xlsx),
    "geojson": Format("application/geo+json", write_geojson),
    "kml": Format("application/vnd.google-earth.kml+xml", write_kml),
}
TABLE_FORMATS = ["csv", "xlsx"]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would treat this as its own markup and write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)


def _oriented(geometry: GeoJSON | None) -> GeoJSON | None:
    """GeoJSON and KML need outer rings to run counterclockwise, and holes clockwise."""
    import shapely

    if geometry is None or geometry["type"] == "Point":
        return geometry
    return dict(shapely.orient_polygons(as_shape(geometry)).__geo_interface__)


def _as_kml(kml: Writer, geometry: GeoJSON | None) -> Any:
    def coordinates(points: Any) -> Any:
        return kml("coordinates", " ".join(f"{x},{y}" for x, y, *_ in points))

    def polygon(rings: Any) -> Any:
        sides = ["outerBoundaryIs", *["innerBoundaryIs"] * (len(rings) - 1)]
        drawn = (kml("LinearRing", coordinates(ring)) for ring in rings)
        return kml("Polygon", *map(kml, sides, drawn))

    match geometry:
        case {"type": "Point", "coordinates": point}:
            return kml("Point", coordinates([point]))
        case {"type": "Polygon", "coordinates": rings}:
            return polygon(rings)
        case {"type": "MultiPolygon", "coordinates": parts}:
            return kml("MultiGeometry", *map(polygon, parts))
    return None
