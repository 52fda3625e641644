"""Continuing a command that ended with its incident, after a merge or a reopening."""

from django.db.models import Q

from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.actions import begin_command, join_command
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import command_of, commanders_of
from incidents.operations.liaison.participation.actions import mark_present
from incidents.operations.liaison.participation.models import Participation


def continue_in_command(actor: Actor, incident: Incident, former: Commander) -> Commander:
    """Return the seat of the former commander's agency, giving it to them if nobody has it.

    The calling action must check permissions first.
    """
    actor, earlier = actor.as_system(), former.command
    theirs = Q(person=former.person) | Q(agency=former.agency)
    if seat := commanders_of(incident).filter(theirs).first():
        return seat
    is_first = command_of(incident) is None
    if earlier.is_unified or not is_first:
        mark_present(actor, incident, former.agency, role=Participation.Role.JURISDICTIONAL)
    if not is_first:
        return join_command(actor=actor, incident=incident, person=former.person)
    begin_command(actor, incident, former.person, earlier.radio_name, post=earlier.post)
    return commanders_of(incident).get()
