from typing import Any

from agencies.directory.models import Agency
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.finance.assistance.models import ApplicantDesignation


@action
def designate_applicant(
    *,
    actor: Actor,
    incident: Incident,
    agency: Agency,
    applicant: Agency,
    is_department: bool = False,
    **details: Any,
) -> ApplicantDesignation:
    """Say who applies for an agency's costs. It replaces what was said before."""
    actor.authorize(roles.RECORD_COSTS, incident)
    terms = {"applicant": applicant, "is_department": is_department}
    if known := ApplicantDesignation.objects.filter(incident=incident, agency=agency).first():
        return writing.amend(actor, known, terms)
    designation = ApplicantDesignation(incident=incident, agency=agency, **terms, **details)
    return writing.save(actor, designation, "created", str(designation))


@merge_step(Stage.RECORDS)
def carry_designations(merge: Merge) -> None:
    """Where both incidents name an agency's applicant, the surviving incident keeps its own."""
    kept = ApplicantDesignation.objects.filter(incident=merge.survivor).values("agency")
    moving = ApplicantDesignation.objects.filter(incident=merge.duplicate)
    for each in moving.exclude(agency__in=kept):
        merge.move(each)
