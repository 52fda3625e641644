from datetime import timedelta

from core.observations import without_postdated
from core.rules.advisories import Due, Finding, Findings, clock
from incidents.base.incident.models import Incident
from incidents.operations.command.situation.models import SituationReport


@clock(
    "The incident is due to send its EOC or area command an approved situation report.",
    code="sitrep_due",
    within=Incident,
    following=[Incident, SituationReport],
)
def sitrep_due(incident: Incident) -> Findings:
    hours, since = incident.sitrep_hours, incident.sitreps_owed_from
    if not (incident.is_open and hours and since):
        return
    approved = SituationReport.objects.filter(incident=incident, approved_at__isnull=False)
    last = without_postdated(approved).order_by("as_of").last()
    due = Due(
        max(since, last.as_of if last else since) + timedelta(hours=hours),
        "A situation report is due",
    )
    yield Finding(incident, f"No situation report has been approved for {hours} hours.", due)
