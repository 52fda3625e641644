from agencies.people.models import Person
from core.problems import Conflict, Problem
from core.rules.catalog import refusal


@refusal(
    "Someone who has left their agency cannot be given a position, called out or invited.",
    code="person_has_left",
)
def require_still_with_agency(person: Person, *, field: str = "person") -> Problem | None:
    if person.is_active:
        return None
    return Conflict(
        f"{person} has left {person.agency}.",
        field=field,
        next_step="Choose someone else, or ask that agency to put them back on its roster.",
    )
