"""The only way to save a record: together with the journal event that describes the change."""

from collections.abc import Collection, Iterable, Mapping
from datetime import datetime
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.utils import timezone

from core.access.actor import Actor
from core.api.encoding import encode
from core.api.representation import represent
from core.journal import struck
from core.journal.following import queue_followers, queue_followers_of_removal
from core.journal.models import Event
from core.journal.work import current_work
from core.problems import Conflict, Invalid
from core.records import Record, Scope, Tenure

R = TypeVar("R", bound=Record)
T = TypeVar("T", bound=Tenure)


def save(
    actor: Actor,
    record: R,
    verb: str,
    summary: str,
    *,
    sets: Mapping[str, Iterable[Record]] | None = None,
) -> R:
    """Store a record and journal it as `<its kind>.<verb>`. `sets` are its many-to-many fields."""
    work, is_new = current_work(), record._state.adding
    validate(record)
    record.revision += 1
    record.updated_at = timezone.now()
    record.save(force_insert=is_new)
    for name, members in (sets or {}).items():
        related = getattr(record, name)
        related.add(*members) if is_new else related.set(members)
    if isinstance(record, Scope):
        work.scopes[record.ref] = record
        if is_new:
            work.locked.add(record.ref)
            work.new_scopes.add(record.id)
    work.events.append(_describe(actor, record, verb, summary))
    queue_followers(record)
    return record


def amend(actor: Actor, record: R, changes: Mapping[str, Any]) -> R:
    """Apply a partial update. If nothing changes, no event is written."""
    changed = [name for name, value in changes.items() if getattr(record, name) != value]
    if not changed:
        return record
    for name in changed:
        setattr(record, name, changes[name])
    fields = ", ".join(changed).replace("_", " ")
    return save(actor, record, "updated", f"{record}: {fields} changed")


def remove(actor: Actor, record: Record, reason: str) -> None:
    """Delete a record's row, and journal the whole record as `<its kind>.struck`."""
    record.revision += 1
    record.updated_at = timezone.now()
    summary = f"Struck {record._meta.verbose_name} ({reason}): {record}"
    marks = {"struck_at": actor.now(), "strike_reason": reason, struck.IS_REMOVED: True}
    current_work().events.append(_describe(actor, record, struck.VERB, summary, **marks))
    type(record)._base_manager.filter(pk=record.pk).delete()
    queue_followers_of_removal(record)


def note_late_report(actor: Actor, record: R, summary: str) -> R:
    """Journal a report that a newer report has superseded, without changing the record."""
    return save(actor, record, "reported_late", f"{summary} (superseded by a later report)")


def start(actor: Actor, tenure: T, summary: str, *, not_before: datetime | None = None) -> T:
    tenure.started_at = actor.now(not_before=not_before)
    return save(actor, tenure, "started", summary)


def end(actor: Actor, tenure: T, summary: str, *, reason: str = "") -> T:
    ensure_current(tenure)
    tenure.ended_at = actor.now(not_before=tenure.started_at)
    return save(actor, tenure, "ended", with_reason(summary, reason))


def ensure_current(tenure: Tenure) -> None:
    if tenure.ended_at:
        raise Conflict(f"This {tenure._meta.verbose_name} has already ended.", code="already_ended")


def with_reason(summary: str, reason: str) -> str:
    return f"{summary}: {reason}" if reason else summary


def validate(record: Record, *, except_for: Collection[str] = ()) -> None:
    """Validate a record's own fields, whether it came from the API, an import or other code."""
    try:
        record.clean_fields(exclude={*_relations(type(record)), *except_for})
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Invalid(messages[0], field=field) from error


@cache
def _relations(model: type[Record]) -> set[str]:
    return {field.name for field in model._meta.fields if field.is_relation}


def _describe(actor: Actor, record: Record, verb: str, summary: str, **marks: object) -> Event:
    scope, principal = record.scope, actor.on_behalf_of
    return Event(
        type=f"{record.subject_kind}.{verb}",
        scope_kind=scope.kind,
        scope_id=scope.id,
        subject_kind=record.subject_kind,
        subject_id=record.id,
        actor_id=actor.account.id if actor.account else None,
        actor_name=actor.name,
        on_behalf_of_id=principal.id if principal else None,
        on_behalf_of_name=str(principal or ""),
        occurred_at=actor.now(),
        summary=summary,
        data=encode(represent(record) | marks).decode(),
    )
