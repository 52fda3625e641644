from datetime import datetime
from typing import Any

from core.access.actor import Actor
from core.api.encoding import encode
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from mac.eoc.reports.facts.gathering import gather
from mac.eoc.reports.facts.withholding import Names, restricted_around
from mac.eoc.reports.models import (
    DRAFT_REPORTS,
    NARRATIVE,
    UNISSUED,
    Content,
    EocReport,
    EocReportContent,
)
from mac.eoc.staffing.models import Eoc

Status = EocReport.Status


@action
def draft_report(
    *, actor: Actor, eoc: Eoc, is_exercise: bool | None = None, **details: Any
) -> EocReport:
    """Draft an EOC's situation report from the record. If it has a draft, that is refreshed."""
    actor.authorize(DRAFT_REPORTS, eoc)
    is_exercise = eoc.is_exercising() if is_exercise is None else is_exercise
    if draft := eoc.reports.filter(UNISSUED, is_exercise=is_exercise).first():
        return refresh_report(actor=actor, eoc_report=draft)
    report = EocReport(
        eoc=eoc, is_exercise=is_exercise, prepared_by=actor.responsible_name, **details
    )
    return _gather(actor, report, "drafted", f"{report} started")


@action
def refresh_report(*, actor: Actor, eoc_report: EocReport) -> EocReport:
    """Read a draft's figures from the record again. Its narrative is kept."""
    actor.authorize(DRAFT_REPORTS, eoc_report)
    require_draft(eoc_report)
    return _gather(actor, eoc_report, "refreshed", f"{eoc_report}: figures refreshed")


@action
def write_narrative(*, actor: Actor, eoc_report: EocReport, **changes: str) -> EocReport:
    """Change a draft's narrative, which makes a new version."""
    actor.authorize(DRAFT_REPORTS, eoc_report)
    require_draft(eoc_report)
    changed = {name: text for name, text in changes.items() if text != getattr(eoc_report, name)}
    if not changed:
        return eoc_report
    _require_nothing_restricted(actor, eoc_report, changed)
    eoc_report.version += 1
    return writing.amend(actor, eoc_report, changed)


@action
def submit_report(*, actor: Actor, eoc_report: EocReport) -> EocReport:
    """Ask the EOC's managers to approve a draft. It can still be changed."""
    actor.authorize(DRAFT_REPORTS, eoc_report)
    require_draft(eoc_report)
    if eoc_report.status == Status.SUBMITTED:
        return eoc_report
    eoc_report.status, eoc_report.comment = Status.SUBMITTED, ""
    return writing.save(actor, eoc_report, "submitted", f"{eoc_report} submitted for approval")


def require_draft(report: EocReport) -> None:
    if not report.is_draft:
        raise Conflict(
            f"{report} has been issued, and cannot be changed.",
            code="report_frozen",
            next_step="Draft the next report.",
        )


def save_content(
    actor: Actor, report: EocReport, content: Content, verb: str, summary: str
) -> EocReport:
    stored = EocReportContent(report=report, text=encode(content).decode())
    report.digest = stored.digest
    writing.save(actor, report, verb, summary)
    stored.save()
    return report


def _gather(actor: Actor, report: EocReport, verb: str, summary: str) -> EocReport:
    content = gather(report.eoc, is_exercise=report.is_exercise)
    report.as_of, report.version = datetime.fromisoformat(content["as_of"]), report.version + 1
    return save_content(actor, report, content, verb, summary)


def _require_nothing_restricted(actor: Actor, report: EocReport, texts: dict[str, str]) -> None:
    """Check only what the writer can see, or the refusal would tell them of an incident."""
    for incident in filter(actor.may_see, restricted_around(report.eoc, report.as_of)):
        names = Names([incident])
        for field in (name for name, text in texts.items() if names.are_in(text)):
            raise Invalid(
                f"“{NARRATIVE[field]}” names {incident}, which is restricted.",
                code="incident_restricted",
                field=field,
                next_step="Leave it out. The report's readers may not know of it.",
            )
