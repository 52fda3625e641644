"""Who can take command without being given it by command or its dispatcher."""

from uuid import UUID

from agencies.people.models import Person
from core.access.actor import Actor
from core.problems import Forbidden, Problem
from core.rules.catalog import refusal
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.queries import latest_commanders
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.liaison.participation.queries import active_participations


def responds_to(incident: Incident, agency_id: UUID) -> bool:
    """Return whether an agency has jurisdiction or gives resources, and so can hold command."""
    taking_part = active_participations(incident).filter(agency=agency_id)
    return taking_part.exclude(role=Participation.Role.COOPERATING).exists()


def may_take_command(actor: Actor, incident: Incident, person: Person) -> bool:
    if actor.may(roles.CHANGE_COMMAND, incident) or actor.may(roles.REOPEN, incident):
        return True
    return not _was_terminated(incident) and responds_to(incident, person.agency_id)


@refusal(
    "Members of a cooperating agency do not take command on their own. After an incident is "
    "reopened, the lead agency or the last command says who commands.",
    code="not_eligible_for_command",
)
def require_eligible(actor: Actor, incident: Incident, person: Person) -> Problem | None:
    if may_take_command(actor, incident, person):
        return None
    if _was_terminated(incident):
        cause = f"{incident} was reopened, so the lead agency or the last command takes command."
    else:
        cause = f"{person.agency} is not a jurisdictional or assisting agency at {incident}."
    return Forbidden(
        cause, next_step="Ask the lead agency's dispatcher to record that you have command."
    )


def _was_terminated(incident: Incident) -> bool:
    return any(each.ended_at for each in latest_commanders(incident))
