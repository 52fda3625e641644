from dataclasses import asdict
from pathlib import Path

from django.utils import timezone

from core.printing import breakable, print_pdf
from mac.after_action.review import Review

TEMPLATE = Path(__file__).with_name("report.typ")


def report_pdf(review: Review) -> bytes:
    incident = review.incident
    marks = {"EXERCISE": incident.is_exercise, "RESTRICTED": incident.is_restricted}
    marks["INCIDENT STILL OPEN"] = incident.is_open
    data = {
        "incident": incident.name,
        "number": incident.number,
        "marks": [mark for mark, applies in marks.items() if applies],
        "made": f"Made by MACS from the incident's record, {review.when(timezone.now())}",
        "facts": [list(each) for each in review.facts],
        "sections": [asdict(each) for each in review.sections],
    }
    return print_pdf(TEMPLATE.read_bytes(), breakable(data), {})
