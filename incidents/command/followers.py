from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from incidents.accountability.models import RollCall
from incidents.command.actions import unseat
from incidents.command.models import Command
from incidents.command.queries import command_of, commanders_of
from incidents.command.strategy import adopt_strategy
from incidents.register.closing import on_close
from incidents.register.models import Incident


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
            unseat(actor, commander, "command terminated")
        command.ended_at = actor.now(not_before=command.started_at)
        writing.save(actor, command, "terminated", f"{command} terminated")
