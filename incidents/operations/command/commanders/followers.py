from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.actions import establish_command, remove_commander
from incidents.operations.command.commanders.eligibility import may_take_command
from incidents.operations.command.commanders.models import Command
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


@merge_step(Stage.COMMAND)
def carry_command(merge: Merge) -> None:
    board = Board(merge.duplicate)
    if board.command is None or command_of(merge.survivor):
        return
    person = board.commanders[0].person
    if may_take_command(merge.actor, merge.survivor, person):
        kept = {name: getattr(board.command, name) for name in ("radio_name", "post", "strategy")}
        establish_command(actor=MACS, incident=merge.survivor, person=person, **kept)
