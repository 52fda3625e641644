"""Continuing a command that ended with its incident, after a merge or a reopening."""

from django.db.models import Q

from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.actions import add_to_unified_command, begin_command
from incidents.operations.command.commanders.models import Commander
from incidents.operations.command.commanders.queries import command_of, commanders_of
from incidents.operations.liaison.participation.actions import mark_present
from incidents.operations.liaison.participation.models import Participation


def continue_in_command(actor: Actor, incident: Incident, former: Commander) -> Commander:
    """Return the seat of the former commander's agency, giving it to them if nobody has it.

    The calling action must check permissions first.
    """
    earlier, person, agency = former.command, former.person, former.agency
    theirs = Q(person=person) | Q(agency=agency)
    if seat := commanders_of(incident).filter(theirs).first():
        return seat
    if command := command_of(incident):
        return add_to_unified_command(actor, command, person, agency)
    if earlier.is_unified:
        mark_present(actor, incident, agency, role=Participation.Role.JURISDICTIONAL)
    begin_command(actor, incident, person, earlier.radio_name, agency, post=earlier.post)
    return commanders_of(incident).get()
