from collections.abc import Sequence

from django.db.models import F

from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.reopening import Restorable, ended_by_closing, restores
from incidents.operations.command.commanders.actions import remove_commander
from incidents.operations.command.commanders.continuing import continue_in_command
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.commanders.queries import command_of, commanders_of
from incidents.operations.command.commanders.strategy import adopt_strategy
from incidents.operations.safety.accountability.models import RollCall


@follows(RollCall)
def complete_transition(roll_call: RollCall) -> None:
    command = command_of(roll_call.incident)
    in_transition = command and command.strategy == Command.Strategy.TRANSITION
    if command and in_transition and roll_call.outcome == RollCall.Outcome.COMPLETE:
        adopt_strategy(MACS, command, Command.Strategy.DEFENSIVE, "all are accounted for")


@on_close
def terminate_command(actor: Actor, incident: Incident) -> None:
    if command := command_of(incident):
        for commander in commanders_of(incident):
            remove_commander(actor, commander, "command terminated")
        command.ended_at = actor.now(not_before=command.started_at)
        writing.save(actor, command, "terminated", f"{command} terminated")


def _last_commanders(incident: Incident) -> Sequence[Commander]:
    last = ended_by_closing(incident, Commander).filter(person__is_active=True)
    # Someone who sat for another agency did so under its delegation, which has ended.
    return list(last.filter(agency=F("person__agency")).order_by("created_at"))


@restores(Restorable.COMMAND, find=_last_commanders)
def restore_command(actor: Actor, incident: Incident, commanders: Sequence[Commander]) -> None:
    """Someone who was named to command replaces a single commander, or their own agency's."""
    for former in commanders:
        if former.command.is_unified or command_of(incident) is None:
            continue_in_command(actor, incident, former)
