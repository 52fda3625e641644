"""Striking an incident that was opened by mistake.

It keeps its row, so that a call for help that was queued offline can still reopen it.
"""

from core.access.actor import Actor
from core.corrections.dependents import in_use
from core.corrections.strike_terms import May
from core.corrections.striking import cannot_strike
from core.journal import writing
from core.journal.work import action
from core.problems import Forbidden
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.substance import substance_of
from incidents.operations.command.commanders.termination import close_incident
from incidents.operations.command.complex_parts.models import under_one_command


def may_strike_incident(may: May, incident: Incident) -> bool:
    rights = [roles.CLOSE] if incident.is_open else [roles.CHANGE_COMMAND, roles.CORRECT]
    return any(may(right, incident) for right in rights)


@action
def strike_incident(*, actor: Actor, incident: Incident, reason: str) -> Incident:
    """Strike an incident that was opened by mistake. It is closed, and leaves every list.

    It can still be read at its own address. Reopening it undoes the strike.
    """
    actor.authorize(VIEW, incident)
    if not may_strike_incident(actor.may, incident):
        raise Forbidden("You do not have permission to strike this incident.")
    if incident.struck_at:
        return incident
    if len(under_one_command(incident)) > 1:
        raise cannot_strike(
            f"{incident} is a complex or part of one.", "Split the incidents out first."
        )
    if users := [*substance_of(incident), *incident.duplicates.filter(struck_at=None)]:
        raise in_use(actor, incident, users)
    if incident.is_open:
        close_incident(actor=actor, incident=incident, reason=reason)
    incident.struck_at = actor.now(not_before=incident.closed_at)
    return writing.save(actor, incident, "struck", f"Struck incident ({reason}): {incident}")
