from core.problems import Conflict, Problem
from core.rules.catalogue import refusal
from incidents.command.decisions import names
from incidents.command.queries import command_of
from incidents.objectives.models import ObjectiveSet
from incidents.objectives.queries import yet_to_concur


@refusal(
    "Objectives take effect when every commander has concurred with that exact version.",
    code="concurrence_missing",
)
def concurrence_missing(objective_set: ObjectiveSet) -> Problem | None:
    if command_of(objective_set.incident) is None:
        return Conflict("Nobody has command.", next_step="Establish command first.")
    if missing := yet_to_concur(objective_set):
        return Conflict(
            f"{objective_set} still needs concurrence from {names(missing)}.",
            next_step="Ask them to concur, or propose a version that they can accept.",
        )
    return None
