from datetime import datetime
from typing import Any

from django.db.models import Max

from core.access.actor import Actor
from core.corrections.amending import amendments_of
from core.geometry import GeoJSON, read_area
from core.journal import writing
from core.journal.work import action
from core.observations import without_postdated
from core.times import local_text
from incidents.base import roles
from incidents.base.incident.models import Incident, Perimeter
from incidents.base.merging import Merge, Stage, merge_step
from incidents.operations.command.commanders.decisions import sign_decision
from incidents.operations.command.commanders.queries import commanders_of
from incidents.operations.command.objectives.models import Concurrence
from incidents.operations.command.situation.models import SituationReport, latest_report


@action
def record_perimeter(
    *,
    actor: Actor,
    incident: Incident,
    geometry: GeoJSON,
    observed_at: datetime | None = None,
    **details: Any,
) -> Perimeter:
    """Record a perimeter. An invalid shape is repaired, and `repair` says what was wrong."""
    actor.authorize(roles.EDIT, incident)
    perimeter = Perimeter(incident=incident, observed_at=observed_at or actor.now(), **details)
    perimeter.set_area(read_area(geometry, field="geometry"))
    return writing.save(actor, perimeter, "created", f"Perimeter of {incident} recorded")


@action
def report_situation(
    *, actor: Actor, incident: Incident, as_of: datetime | None = None, **details: Any
) -> SituationReport:
    """Record a situation report.

    A commander's own report is approved automatically.
    """
    actor.authorize(roles.EDIT, incident)
    report = SituationReport(
        incident=incident, as_of=as_of or actor.now(), author=actor.account, **details
    )
    if not report.source:
        report.prepared_by = actor.responsible_name
        if actor.person_id and commanders_of(incident).filter(person=actor.person_id).exists():
            report.approved_by, report.approved_at = actor.name, actor.now()
    later = latest_report(incident) if as_of and not report.source else None
    heading = "Situation"
    if later and later.as_of > report.as_of:
        heading = f"Earlier situation, as of {local_text(report.as_of, incident.time_zone)}"
    return writing.save(actor, report, "created", f"{heading}: {report}")


@action
def approve_report(*, actor: Actor, situation_report: SituationReport) -> SituationReport:
    """Approve a report, as any one commander or as a recorder acting for a named commander."""
    report = situation_report
    actor.authorize(roles.DECIDE, report)
    if report.approved_at:
        return report
    # This only checks who is approving. An amendment voids the approval, so none is saved.
    authors = [report.author_id, *amendments_of(report).values_list("actor_id", flat=True)]
    approval = sign_decision(actor, Concurrence(incident=report.incident), authors=authors)
    report.approved_by, report.approved_at = str(approval), actor.now()
    return writing.save(actor, report, "approved", f"Situation approved: {report}")


@action
def require_reports(*, actor: Actor, incident: Incident, hours: int | None = None) -> Incident:
    """Set how often situation reports are required, as area command, EOC or command.

    Omit `hours` to require none.
    """
    actor.authorize(
        roles.OVERSEE if actor.may(roles.OVERSEE, incident) else roles.CHANGE_COMMAND, incident
    )
    incident.sitrep_hours, incident.sitreps_owed_from = hours, actor.now()
    summary = (
        f"A situation report is required every {hours} hours"
        if hours
        else "No situation reports are required"
    )
    return writing.save(actor, incident, "reports_required", summary)


@merge_step(Stage.LAST)
def carry_situation(merge: Merge) -> None:
    for model, at in [(SituationReport, "as_of"), (Perimeter, "observed_at")]:
        # The duplicate's figures never become the latest of an incident that has its own.
        own = without_postdated(model._default_manager.filter(incident=merge.survivor))
        latest = own.aggregate(at=Max(at))["at"]
        for record in merge.records(model).filter(**{f"{at}__lt": latest} if latest else {}):
            merge.move(record)
