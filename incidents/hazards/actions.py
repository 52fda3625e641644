from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents import roles
from incidents.hazards.models import Hazard
from incidents.register.forwarding import authorize_report
from incidents.register.models import Incident
from incidents.register.rules import incident_closed


@action
def report_hazard(*, actor: Actor, incident: Incident, **details: Any) -> Hazard:
    """Report a hazard. Anyone on the incident can do this."""
    incident = authorize_report(actor, roles.REPORT, incident)
    incident_closed(incident)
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
