from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.actions import authorize_report
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.safety.hazards.models import Hazard


@action
def report_hazard(*, actor: Actor, incident: Incident, **details: Any) -> Hazard:
    """Report a hazard. Anyone on the incident can do this."""
    incident = authorize_report(actor, roles.REPORT, incident)
    require_open(incident)
    hazard = Hazard(incident=incident, **details)
    return writing.start(actor, hazard, f"Hazard: {hazard}")


@action
def update_hazard(*, actor: Actor, hazard: Hazard, **changes: Any) -> Hazard:
    """Edit a hazard. The safety officer or command can do this."""
    actor.authorize(roles.STOP_WORK, hazard)
    return writing.amend(actor, hazard, changes)


@action
def clear_hazard(*, actor: Actor, hazard: Hazard, reason: str = "") -> Hazard:
    """Record that a hazard has been cleared. The safety officer or command can do this."""
    actor.authorize(roles.STOP_WORK, hazard)
    return writing.end(actor, hazard, f"Hazard cleared: {hazard}", reason=reason)
