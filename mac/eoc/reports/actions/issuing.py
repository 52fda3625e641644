from django.db.models import Max

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict
from mac.eoc.reports.actions.drafting import refresh_report, require_draft, save_content
from mac.eoc.reports.actions.sending import queue_report, queue_retraction, require_issued
from mac.eoc.reports.facts.withholding import content_of
from mac.eoc.reports.models import APPROVE_REPORTS, UNISSUED, EocReport

Status = EocReport.Status


@action
def approve_report(*, actor: Actor, eoc_report: EocReport, version: int) -> EocReport:
    """Approve the version that you read. It is numbered, frozen, and emailed to the EOC's lists."""
    report = eoc_report
    actor.authorize(APPROVE_REPORTS, report)
    require_draft(report)
    if version != report.version:
        raise Conflict(
            f"The report has changed since you read it, and is now version {report.version}.",
            code="version_changed",
            field="version",
            next_step="Read it again, then decide.",
        )
    content = content_of(report)
    series = report.eoc.reports.filter(is_exercise=report.is_exercise)
    report.number = series.aggregate(last=Max("number", default=0))["last"] + 1
    report.status, report.comment = Status.ISSUED, ""
    report.approved_by = actor.responsible_name
    report.issued_at = actor.now(not_before=report.as_of)
    for name, text in content["narrative"].items():
        setattr(report, name, text)
    content |= {name: getattr(report, name) for name in ("number", "approved_by", "issued_at")}
    report.waiting = queue_report(report)
    return save_content(actor, report, content, "issued", f"{report} issued by {report.eoc}")


@action
def return_report(*, actor: Actor, eoc_report: EocReport, reason: str) -> EocReport:
    """Send a draft back to the staff, and say what must change."""
    actor.authorize(APPROVE_REPORTS, eoc_report)
    require_draft(eoc_report)
    eoc_report.status, eoc_report.comment = Status.DRAFT, reason
    return writing.save(actor, eoc_report, "returned", f"{eoc_report} returned for changes")


@action
def retract_report(*, actor: Actor, eoc_report: EocReport, reason: str) -> EocReport:
    """Retract an issued report. Those who were sent it get your reason, and it keeps its number."""
    report = eoc_report
    actor.authorize(APPROVE_REPORTS, report)
    require_issued(report)
    report.status, report.comment = Status.RETRACTED, reason
    report.waiting += queue_retraction(report)
    writing.save(actor, report, "retracted", f"{report} retracted")
    # The next report must now carry the news that this one had.
    for draft in report.eoc.reports.filter(UNISSUED, is_exercise=report.is_exercise):
        refresh_report(actor=actor, eoc_report=draft)
    return report
