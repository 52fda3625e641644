"""How the journal shows an entry that was struck.

Striking removes the record's row. Its last event holds the whole record, marked as removed.
"""

from uuid import UUID

import orjson
from django.db.models import Exists, OuterRef, Q, QuerySet

from core.access.policy import Viewer, not_found
from core.journal.models import Event
from core.journal.work import pending_events
from core.problems import NotFound
from core.records import Record

VERB = "struck"
SUFFIX = f".{VERB}"
# Reopening an incident undoes its strike.
_REOPENED_LATER = Event.objects.filter(
    subject_id=OuterRef("subject_id"), seq__gt=OuterRef("seq"), type__endswith=".reopened"
)
STRIKE = Q(type__endswith=SUFFIX) & ~Exists(_REOPENED_LATER)
# The key in an event's data that says the record has no row. A few kinds keep theirs when struck.
IS_REMOVED = "is_removed"


def is_removal(event: Event) -> bool:
    return event.type.endswith(SUFFIX) and IS_REMOVED in orjson.loads(event.data)


def strike_of(record_id: UUID) -> Event | None:
    return Event.objects.filter(STRIKE, subject_id=record_id).order_by("seq").last()


def without_struck(events: QuerySet[Event]) -> QuerySet[Event]:
    """Leave out every event of the entries that were struck, for a report of what happened."""
    strikes = Event.objects.filter(STRIKE, subject_id=OuterRef("subject_id"))
    just_struck = [each.subject_id for each in pending_events() if each.type.endswith(SUFFIX)]
    return events.filter(~Exists(strikes)).exclude(subject_id__in=just_struck)


def absence_of(viewer: Viewer, model: type[Record], pk: UUID, field: str | None = None) -> NotFound:
    """Return the problem for a missing record. It tells those who could see it of a strike."""
    strike = strike_of(pk)
    if not (
        strike
        and strike.subject_kind == model.subject_kind
        and viewer.may(model.read_right, strike.scope)
        and is_removal(strike)
    ):
        return not_found(model, field)
    reason = orjson.loads(strike.data)["strike_reason"]
    return NotFound(
        f"{strike.actor_name} struck this {model._meta.verbose_name}: {reason}",
        code="struck",
        field=field,
        next_step="If it was right after all, enter it again.",
    )
