from core.problems import Conflict, Problem
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident
from incidents.operations.command.complex_parts.models import complex_membership


@refusal(
    "An incident in a complex has the complex's commanders. "
    "They can be changed only on the complex.",
    code="commanded_by_complex",
)
def require_own_command(incident: Incident) -> Problem | None:
    if part := complex_membership(incident):
        return Conflict(
            f"{incident} is under the command of {part.complex}.",
            next_step="Change command on the complex, or split the incident out.",
        )
    return None
