"""Reads text whose cells are separated by commas, tabs, semicolons or pipes."""

import csv
import io
import re
from collections.abc import Iterator

from core.tables.columns import Headings
from core.tables.errors import TableError
from core.tables.formulas import unescape_formula
from core.tables.grids import header_score, read_grid
from core.tables.limits import Limits
from core.tables.table import Table

DELIMITERS = ",\t;|"
DECLARATION = re.compile(r'"?sep=([^\w"\r\n])', re.IGNORECASE)
SAMPLE_LENGTH = 64 * 1024


def read_delimited(text: str, headings: Headings, limits: Limits) -> Table:
    delimiter = _choose_delimiter(text[:SAMPLE_LENGTH], headings)
    table = read_grid(_split(text, delimiter, strict=True), headings, limits)
    table.delimiter = delimiter
    return table


def _choose_delimiter(sample: str, headings: Headings) -> str:
    # Choose by the header row, because titles and decimal commas mislead csv.Sniffer.
    if declared := DECLARATION.match(sample):
        return declared[1]
    return max(DELIMITERS, key=lambda d: header_score(_split(sample, d, strict=False), headings))


def _split(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    # Strict reading keeps a stray quote from swallowing rows, but allows no padding after a quote.
    ends = rf"{re.escape(delimiter)}\r\n"
    text = re.sub(rf'((?<![^{ends}]) *+"(?:[^"]|"")*+") *', r"\1", text)
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    rows_read = 0
    try:
        for cells in reader:
            rows_read += 1
            yield [unescape_formula(cell) for cell in cells]
    except csv.Error as error:
        raise TableError(
            f"Row {rows_read + 1} cannot be split into cells ({error}). "
            "Look there for a quotation mark that is not closed."
        ) from error
