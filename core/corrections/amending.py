"""Amending a record: correcting what was entered wrongly, with a reason."""

from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from copy import deepcopy
from datetime import datetime
from itertools import pairwise
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import QuerySet
from django.utils.text import Truncator

from core.access.actor import Actor, missing_right_error
from core.api.representation import represent, stored_fields
from core.corrections.amendable import AMENDABLE, Amendable, Amendment
from core.journal import writing
from core.journal.locks import locked_scope
from core.journal.models import Event
from core.journal.struck import strike_of
from core.journal.work import action, current_work
from core.ordering import run_order
from core.problems import Conflict, Forbidden, Invalid
from core.records import SYSTEM, VIEW, VIEW_DIRECTORY, Record
from core.times import local_text

R = TypeVar("R", bound=Record)
Consequence = Callable[[Amendment[R]], None]

# The summary quotes this much of a value. The events' data holds all of it.
MAX_QUOTED = 200

_consequences: dict[type, list[Consequence[Any]]] = defaultdict(list)


def after_amending(model: type[R]) -> Callable[[Consequence[R]], Consequence[R]]:
    """Register a function that carries an amendment to other records, or else refuses it."""

    def register(function: Consequence[R]) -> Consequence[R]:
        insort(_consequences[model], function, key=run_order)
        return function

    return register


@action
def amend_record(*, actor: Actor, record: R, reason: str, **given: Any) -> R:
    """Correct a mistake. Send only the fields that are wrong.

    What was derived from the record follows the correction. The journal keeps both values and the
    reason.
    """
    kind = AMENDABLE[type(record)]
    actor.authorize(record.read_right, record)
    if not kind.is_allowed(actor.may, actor.account, record):
        raise Forbidden(f"You do not have permission to amend this {record._meta.verbose_name}.")
    if strike_of(record.id):
        raise Conflict(f"{record} has been struck.", code="struck", next_step="Enter it again.")
    if "occurred_at" in kind.times and actor.occurred_at:
        given["occurred_at"] = actor.occurred_at
    if not given:
        raise Invalid("Correct at least one field.", code="required")

    amendment = Amendment(actor, record, deepcopy(record), given, reason)
    was = represent(record)
    _edit(kind, amendment)
    for name in given.keys() & set(kind.own_fields) & stored_fields(kind.model).keys():
        setattr(record, name, given[name])
    _check_times(kind, amendment)
    if kind.check:
        kind.check(amendment)
    if (now := represent(record)) == was:
        return record

    writing.save(actor, record, "amended", _summarize(amendment, was, now))
    for model in type(record).__mro__:
        for consequence in _consequences.get(model, ()):
            consequence(amendment)
    return record


def require_any(amendment: Amendment[Any], *rights: str) -> None:
    """Require one of these rights, for a field that not everyone who amends may change."""
    if not any(amendment.actor.may(right, amendment.record) for right in rights):
        raise missing_right_error(rights[0])


def amendments_of(record: Record) -> QuerySet[Event]:
    return Event.objects.filter(subject_id=record.id, type=f"{record.subject_kind}.amended")


def _edit(kind: Amendable, amendment: Amendment[Any]) -> None:
    changes = {n: value for n, value in amendment.given.items() if n not in kind.own_fields}
    if not (changes and kind.edit):
        return
    record, events = amendment.record, current_work().events
    earlier = len(events)
    changes[kind.edit.subject or record.subject_kind] = record
    kind.edit.action(actor=amendment.actor, **changes)
    record.reread()
    # The amendment's own event replaces the edit's, so that the journal tells of one change.
    edited = (f"{record.subject_kind}.updated", record.id)
    events[earlier:] = [e for e in events[earlier:] if (e.type, e.subject_id) != edited]


def _check_times(kind: Amendable, amendment: Amendment[Any]) -> None:
    record, changed = amendment.record, [each for each in kind.times if amendment.changes(each)]
    for name in changed:
        if getattr(amendment.before, name) is None:
            raise Conflict(
                "This has not been recorded yet, so there is no time to correct.",
                code="out_of_order",
                field=name,
                next_step="Record it in the usual way, and say when it happened.",
            )
        if getattr(record, name) is None and name not in kind.undoes:
            raise Invalid(
                "This time can be corrected, but not removed.",
                code="null",
                field=name,
                next_step="If it was ended by mistake, enter it again. If it never happened, "
                "strike it.",
            )
    for first, second in pairwise(each for each in kind.times if getattr(record, each)):
        if {first, second} & set(changed) and getattr(record, first) > getattr(record, second):
            raise Invalid(
                f"“{_label(first).capitalize()}” would be {_quote(record, first)}, which is "
                f"after “{_label(second)}”, {_quote(record, second)}.",
                code="out_of_order",
                field=first if first in changed else second,
                next_step="Check the date, or correct both times together.",
            )


def _summarize(amendment: Amendment[Any], was: Mapping[str, Any], now: Mapping[str, Any]) -> str:
    record, before = amendment.record, amendment.before
    fields = stored_fields(AMENDABLE[type(record)].model).keys() - {"revision", "updated_at"}
    changed = [name for name in now if name in fields and now[name] != was[name]]
    asked = [name for name in changed if {name, f"{name}_name"} & amendment.given.keys()]
    changes = "; ".join(
        f"{_label(name)} was {_quote(before, name, was)} and is {_quote(record, name, now)}"
        for name in asked or changed
    )
    what = f"{record._meta.verbose_name}, {Truncator(str(record)).chars(80)}"
    return f"Amended {what} ({amendment.reason}): {changes}"


def _label(name: str) -> str:
    return name.replace("_", " ")


def _quote(record: Record, name: str, shown: Mapping[str, Any] | None = None) -> str:
    is_set = record._meta.get_field(name).many_to_many
    value = shown[name] if shown and is_set else getattr(record, name)
    if value in (None, "", []):
        return "blank"
    if isinstance(value, datetime):
        scope = None if record.scope == SYSTEM else locked_scope(record.scope)
        return local_text(value, getattr(scope, "time_zone", "") or "UTC")
    return Truncator(_words_for(value, record)).chars(MAX_QUOTED)


def _words_for(value: object, record: Record) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.10g}"
    if isinstance(value, Record) and not _is_known_to_readers(value, record):
        return str(value.id)
    if isinstance(value, dict) and "name" in value:
        return str(value["name"])
    if isinstance(value, list):
        return _list_of(value, record)
    return str(value)


def _list_of(values: Collection[object], record: Record) -> str:
    if all(isinstance(each, UUID) for each in values):
        return f"{len(values)} listed"
    return ", ".join(_words_for(each, record) for each in values)


def _is_known_to_readers(related: Record, record: Record) -> bool:
    """A summary must not name something, such as a restricted incident, that is hidden."""
    is_beside = related.scope == record.scope and related.read_right == VIEW
    return is_beside or related.can_reference_by_id or related.read_right == VIEW_DIRECTORY
