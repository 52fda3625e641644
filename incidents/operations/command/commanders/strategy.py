from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.operations.board.board import Board
from incidents.operations.command.commanders import rules
from incidents.operations.command.commanders.models import Command
from incidents.operations.resources.check_ins.rules import require_tactical_authority
from incidents.operations.safety.accountability.models import RollCall
from incidents.operations.safety.accountability.roll_calls import begin_roll_call

Strategy = Command.Strategy


@action
def set_strategy(
    *, actor: Actor, command: Command, strategy: str, override_reason: str = ""
) -> Command:
    """Declare the strategy.

    If the strategy is offensive, or anyone is in the hazard zone, choosing `defensive` starts a
    transition and a PAR.
    """
    require_tactical_authority(actor, command)
    actor.authorize(roles.CHANGE_COMMAND, command)
    writing.ensure_current(command)
    if strategy == command.strategy:
        return command
    if strategy == Strategy.DEFENSIVE:
        rules.require_complete_par(command, override_reason)
        is_inside = command.strategy != Strategy.TRANSITION and Board(command.incident).in_zone
        if command.strategy == Strategy.OFFENSIVE or is_inside:
            adopt_strategy(actor, command, Strategy.TRANSITION)
            begin_roll_call(actor, command.incident, RollCall.Cause.DEFENSIVE)
            if not override_reason:
                return command
    reason = override_reason and f"overriding the PAR ({override_reason})"
    return adopt_strategy(actor, command, strategy, reason)


def adopt_strategy(actor: Actor, command: Command, strategy: str, reason: str = "") -> Command:
    command.strategy = strategy
    summary = writing.with_reason(f"Strategy: {command.get_strategy_display().lower()}", reason)
    return writing.save(actor, command, "strategy_changed", summary)
