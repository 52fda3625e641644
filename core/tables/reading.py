import re

from core.tables.columns import Headings
from core.tables.decoding import NOT_A_TABLE, decode
from core.tables.delimited import read_delimited
from core.tables.documents import read_document
from core.tables.errors import TableError
from core.tables.limits import Limits, check_limit
from core.tables.table import Table
from core.tables.workbooks import WORKBOOK_SIGNATURES, read_workbook

# A bracket alone is not enough: SQL tools write headers such as [Name],[Code].
JSON_START = re.compile(r'\s*(\{|\[\s*[\[\]{"\d])')
OTHER_DOCUMENT_START = re.compile(r"\s*(<[?!a-z]|%PDF)", re.IGNORECASE)


def read_table(data: bytes, headings: Headings, limits: Limits) -> Table:
    """Read a file in any supported format, detected by content because file names often mislead.

    `headings` help to tell the header from a title, and the records from the data around them.
    """
    check_limit(len(data), limits.size, "bytes")
    if data.startswith(WORKBOOK_SIGNATURES):
        return read_workbook(data, headings, limits)
    text, notes = decode(data)
    if OTHER_DOCUMENT_START.match(text):
        raise TableError(NOT_A_TABLE)
    read = read_document if JSON_START.match(text) else read_delimited
    table = read(text, headings, limits)
    table.notes += notes
    return table
