from collections.abc import Iterator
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
MAX_HIGHLIGHTS_OF_A_KIND = 2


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
        "highlights": [
            [title, _shorten(text, LINE_LENGTH)] for title, text in _highlights(document)
        ],
        "has_map": bool(picture),
    }
    data = breakable(asdict(document) | {"first_page": first_page})
    return print_pdf(TEMPLATE.read_bytes(), data, {"map.svg": picture.encode()} if picture else {})


def _highlights(document: ReportDocument) -> Iterator[tuple[str, str]]:
    """Yield what officials are asked about, from the top of the tables on the later pages."""
    rows = {each.key: each.rows[:MAX_HIGHLIGHTS_OF_A_KIND] for each in document.sections}
    for name, status, *_ in rows.get("declarations", []):
        yield "Declaration", f"{name} ({status.lower()})"
    for name, _, impact, _ in rows.get("lifelines", []):
        yield _shorten(name, 40), impact.replace("\n", "; ")
    for when, event, _ in rows.get("events", []):
        yield when, event


def _shorten(text: str, length: int) -> str:
    return Truncator(one_line(text)).chars(length)
