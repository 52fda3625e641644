from core.journal.following import follows
from incidents.forms.status_summary import freeze
from incidents.situation.models import FrozenReport, SituationReport


@follows(SituationReport)
def freeze_when_approved(report: SituationReport) -> None:
    if report.approved_at and not FrozenReport.objects.filter(report=report).exists():
        freeze(report)
