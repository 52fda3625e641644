from typing import Any

from agencies.people.access import DISPATCH
from agencies.people.models import Person
from agencies.positions.models import Qualification
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action


@action
def qualify(*, actor: Actor, person: Person, position: str, **details: Any) -> Qualification:
    """Record a qualification. It replaces any that the person has for that position."""
    actor.authorize(DISPATCH, person)
    for earlier in person.qualifications.current().filter(position=position):
        writing.end(actor, earlier, f"{earlier} renewed")
    qualification = Qualification(agency=person.agency, person=person, position=position, **details)
    return writing.start(actor, qualification, f"{qualification} recorded")


@action
def withdraw_qualification(
    *, actor: Actor, qualification: Qualification, reason: str = ""
) -> Qualification:
    """Withdraw a qualification."""
    actor.authorize(DISPATCH, qualification)
    return writing.end(actor, qualification, f"{qualification} withdrawn", reason=reason)
