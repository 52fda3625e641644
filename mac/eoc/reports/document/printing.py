from dataclasses import asdict
from pathlib import Path

from django.utils.text import Truncator

from agencies.streets.maps import static_map
from core.printing import breakable, print_pdf
from core.wording import one_line
from mac.eoc.reports.document.composing import Composed, ReportDocument

TEMPLATE = Path(__file__).with_name("report.typ")
# The first page holds this much, however long the report is. The later pages have all of it.
SUMMARY_LENGTH, LINE_LENGTH, MAX_LINES = 900, 130, 6


def file_name(document: ReportDocument) -> str:
    return f"{' '.join([*document.marks, document.eoc, document.title])}.pdf"


def report_pdf(composed: Composed) -> bytes:
    document, short = composed.document, _shorten(composed.document.summary, SUMMARY_LENGTH)
    picture = composed.overlays and static_map(composed.overlays, width=760, height=275)
    first_page = {
        "eoc": _shorten(document.eoc, 70),
        "summary": short,
        "is_summary_cut": short != one_line(document.summary),
        "incidents": [
            [_shorten(each.title, 40), _shorten(each.text, LINE_LENGTH - 30)]
            for each in document.incidents[:MAX_LINES]
        ],
        "changes": [_shorten(each, LINE_LENGTH) for each in document.changes[:MAX_LINES]],
        "has_map": bool(picture),
    }
    data = breakable(asdict(document) | {"first_page": first_page})
    return print_pdf(TEMPLATE.read_bytes(), data, {"map.svg": picture.encode()} if picture else {})


def _shorten(text: str, length: int) -> str:
    return Truncator(one_line(text)).chars(length)
