from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from core.access.actor import MACS
from core.journal.withholding import redact
from core.problems import Conflict
from incidents.base.incident.models import Incident
from incidents.base.restriction.hooks import on_restrict
from mac.eoc.reports.actions.drafting import save_content
from mac.eoc.reports.facts.withholding import Names, content_of, restricted_around
from mac.eoc.reports.models import NARRATIVE, EocReport


@on_restrict
def remove_from_reports(incident: Incident) -> None:
    """Take an incident out of what staff wrote, and make a new version of each draft that had it.

    An issued report's content stays frozen, and the incident is left out whenever it is read.
    """
    names = Names([incident])

    def without_incident(state: Mapping[str, Any]) -> dict[str, str]:
        return {field: names.removed_from(state[field]) for field in [*NARRATIVE, "comment"]}

    since = EocReport.objects.filter(updated_at__gte=incident.created_at)
    quoting = set(since.filter(stored__text__contains=str(incident.id)))
    for report in since.select_related("eoc").order_by("eoc", "created_at"):
        if report in quoting or restricted_around(report.eoc, report.as_of).contains(incident):
            narrative = report.narrative
            redact(incident, [report], without_incident)
            if report.is_draft and (report in quoting or report.narrative != narrative):
                _prune(report)


def _prune(draft: EocReport) -> None:
    """Lifting the restriction must not bring back something that the manager never read."""
    # A draft that was altered cannot be approved, and must not stop the restriction.
    with suppress(Conflict):
        content = content_of(draft)
        del content["narrative"]
        draft.version += 1
        save_content(MACS, draft, content, "updated", f"{draft} changed")
