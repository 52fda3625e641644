"""Correcting the name on a position, when typing it was what added the person to the roster."""

from typing import Any

from core.accounts.models import Account
from core.corrections.amendable import Amendment
from core.corrections.renaming import spread_name
from core.journal import writing
from core.journal.locks import lock
from core.journal.models import Event
from core.problems import Conflict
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
    added = Event.objects.filter(subject_id=person.id).earliest("seq")
    was_typed_here = Event.objects.filter(scope_id=post.scope.id, recorded_at=added.recorded_at)
    if not was_typed_here.exists() or Account.objects.filter(person=person).exists():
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
