"""The one way to read a report's content. It leaves out whatever is restricted by then."""

import re
from collections.abc import Iterable
from datetime import datetime

from django.db.models import Q, QuerySet

from core.journal.models import Event
from core.journal.struck import STRIKE
from core.problems import Conflict
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import names_of
from mac.eoc.boards.models import StatusBoard
from mac.eoc.reports.facts.items import SAME_EVENT_WITHIN, Item
from mac.eoc.reports.models import Content, EocReport, EocReportContent
from mac.eoc.staffing.coverage import incidents_open_since
from mac.eoc.staffing.models import Eoc
from mac.information.releases.models import Release

WITHHELD = "(Withheld.)"
BETWEEN_SENTENCES = re.compile(r"((?<=[.!?]) +|\n)")


class Names:
    """Finds the names and numbers of some incidents in text that people wrote."""

    def __init__(self, incidents: Iterable[Incident]) -> None:
        names = {name for each in incidents for name in (*names_of(each), each.number)}
        # An incident named Search must not hide every sentence about a search.
        spellings = "|".join(re.escape(form) for name in names for form in {name, name.upper()})
        self.pattern = re.compile(rf"(?<!\w)(?:{spellings})(?!\w)") if names else None

    def are_in(self, text: str) -> bool:
        return bool(self.pattern and self.pattern.search(text))

    def removed_from(self, text: str) -> str:
        """Take out each whole sentence, because the rest of it is about the incident too."""
        if not (self.pattern and self.are_in(text)):
            return text
        # A name can have a period in it, so it is marked before the text is split.
        pieces = BETWEEN_SENTENCES.split(self.pattern.sub("\0", text))
        return "".join(WITHHELD if "\0" in each else each for each in pieces)


def restricted_around(eoc: Eoc, as_of: datetime) -> QuerySet[Incident]:
    """Return the restricted incidents that a report of that time could be speaking of."""
    return incidents_open_since(eoc, as_of - SAME_EVENT_WITHIN).filter(is_restricted=True)


def content_of(report: EocReport, *, as_it_stands: bool = False) -> Content:
    """Return what a report may say now.

    An issued report keeps what has since been struck or retracted, unless `as_it_stands`.
    """
    stored = EocReportContent.objects.filter(report=report).first()
    if report.is_draft and stored and stored.digest != report.digest:
        # Someone may have refreshed it since it was loaded.
        report.reread()
    if stored is None or stored.digest != report.digest:
        raise Conflict(
            f"{report} is not as it was saved.",
            code="report_altered",
            next_step="Ask an administrator to run `macs verify`.",
        )
    # An issued report has its narrative in the stored content.
    content = {"narrative": report.narrative} | stored.content
    return withhold(report.eoc, content, as_it_stands=as_it_stands or report.is_draft)


def withhold(eoc: Eoc, content: Content, *, as_it_stands: bool) -> Content:
    items = [item for section in content["facts"].values() for item in section]
    quoted = {each["incident"] for each in items if each.get("incident")}
    around = restricted_around(eoc, datetime.fromisoformat(content["as_of"]))
    if issued_at := content.get("issued_at"):
        around = around.filter(created_at__lte=issued_at)
    either = Q(id__in=quoted) | Q(id__in=around.values("id"))
    restricted = list(Incident.objects.filter(either, is_restricted=True))
    gone, names = {str(each.id) for each in restricted}, Names(restricted)
    if as_it_stands:
        gone |= _taken_back(items, quoted, content["is_exercise"])

    def shown(item: Item) -> Item:
        return item | {"text": names.removed_from(item["text"])} if "text" in item else item

    kept = {
        "facts": {
            name: [shown(each) for each in section if gone.isdisjoint(_sources_of(each))]
            for name, section in content["facts"].items()
        },
        "narrative": {name: names.removed_from(t) for name, t in content["narrative"].items()},
    }
    is_changed = any(content[name] != value for name, value in kept.items())
    return content | kept | {"is_abridged": is_changed and not as_it_stands}


def _sources_of(item: Item) -> list[str]:
    return [item[name] for name in ("id", "incident", "board", "event", "report") if item.get(name)]


def _taken_back(items: list[Item], incidents: set[str], is_exercise: bool) -> set[str]:
    """Return the ids of what was struck, retracted or hidden, or is of the other nature now."""
    # Some items add up many rows, and have an id that is no record's.
    ids = {each for item in items for each in _sources_of(item) if "/" not in each}
    exercises = Q(nature=Incident.Nature.EXERCISE)
    found = [
        Event.objects.filter(STRIKE, subject_id__in=ids).values_list("subject_id"),
        Incident.objects.filter(
            ~exercises if is_exercise else exercises, id__in=incidents
        ).values_list("id"),
        Release.objects.filter(id__in=ids).exclude(status="published").values_list("id"),
        EocReport.objects.filter(id__in=ids, status=EocReport.Status.RETRACTED).values_list("id"),
        StatusBoard.objects.filter(id__in=ids).exclude(readers="everyone").values_list("id"),
    ]
    return {str(pk) for rows in found for (pk,) in rows}
