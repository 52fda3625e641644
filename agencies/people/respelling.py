"""Correcting the spelling of a name from the position on which it is seen."""

from typing import Any

from agencies.people.access import DISPATCH
from agencies.people.models import Person
from core.accounts.models import Account
from core.corrections.amendable import Amendment
from core.corrections.renaming import spread_name
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Event
from core.problems import Conflict
from core.records import Ref
from core.search import named

REPLACE = "If it is the wrong person, give the position to the right one."


def respell_holder(amendment: Amendment[Any]) -> None:
    """This never changes who holds the position, since that would hand over its rights."""
    post, person = amendment.record, amendment.record.person
    if not amendment.changes("name"):
        return
    lock(person)
    if person.name == post.name:
        return
    if not (amendment.actor.may(DISPATCH, person) or _was_added_by_name(person, post.scope)):
        raise Conflict(
            f"That name comes from the roster of {person.agency}.",
            field="name",
            next_step=f"Ask its dispatcher to amend the name there. {REPLACE}",
        )
    if named(person.agency.people.filter(is_active=True).exclude(pk=person.pk), post.name):
        raise Conflict(
            f"{post.name} is someone else on the roster of {person.agency}.",
            code="already_exists",
            field="name",
            next_step=REPLACE,
        )
    old = person.name
    writing.amend(amendment.actor, person, {"name": post.name})
    spread_name(person, old, is_correction=True)


def _was_added_by_name(person: Person, scope: Ref) -> bool:
    """Return whether typing the name here is all that put this person on the roster."""
    added = Event.objects.filter(subject_id=person.id).earliest("seq")
    with_it = Event.objects.filter(scope_id=scope.id, recorded_at=added.recorded_at)
    return with_it.exists() and not Account.objects.filter(person=person).exists()
