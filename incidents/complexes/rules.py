from core.problems import Conflict, Problem
from core.rules.catalogue import refusal
from incidents.complexes.queries import place_in_complex
from incidents.register.models import Incident


@refusal(
    "An incident in a complex has the complex's commanders. "
    "They can be changed only on the complex.",
    code="commanded_by_complex",
)
def commanded_by_complex(incident: Incident) -> Problem | None:
    if part := place_in_complex(incident):
        return Conflict(
            f"{incident} is under the command of {part.complex}.",
            next_step="Change command on the complex, or split the incident out.",
        )
    return None
