from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.planning.action_plans.models import MedicalService


@action
def add_service(*, actor: Actor, incident: Incident, **details: Any) -> MedicalService:
    """Add an aid station, ambulance or hospital to the medical plan."""
    actor.authorize(roles.DRAFT_PLAN, incident)
    service = MedicalService(incident=incident, **details)
    return writing.start(actor, service, f"{service} added to the medical plan")


@action
def edit_service(
    *, actor: Actor, medical_service: MedicalService, **changes: Any
) -> MedicalService:
    """Edit a medical service. Plans that are already approved do not change."""
    actor.authorize(roles.DRAFT_PLAN, medical_service)
    writing.ensure_current(medical_service)
    return writing.amend(actor, medical_service, changes)


@action
def remove_service(*, actor: Actor, medical_service: MedicalService) -> MedicalService:
    """Remove a medical service from future plans."""
    actor.authorize(roles.DRAFT_PLAN, medical_service)
    return writing.end(actor, medical_service, f"{medical_service} removed from the medical plan")
