from core.problems import Conflict, Problem
from core.rules.catalog import refusal
from incidents.operations.command.commanders.decisions import commander_names
from incidents.operations.command.commanders.queries import command_of
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.objectives.queries import yet_to_concur


@refusal(
    "Objectives take effect when every commander has concurred with that exact version.",
    code="concurrence_missing",
)
def require_concurrence(objective_set: ObjectiveSet) -> Problem | None:
    if command_of(objective_set.incident) is None:
        return Conflict("Nobody has command.", next_step="Establish command first.")
    if missing := yet_to_concur(objective_set):
        return Conflict(
            f"{objective_set} still needs concurrence from {commander_names(missing)}.",
            next_step="Ask them to concur, or propose a version that they can accept.",
        )
    return None
