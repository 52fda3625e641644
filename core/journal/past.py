"""Rebuild records from the journal, as they were at a past time."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any, TypeVar
from uuid import UUID

import orjson
from django.db.models import OuterRef, QuerySet, Subquery

from core.access.policy import Viewer
from core.corrections.strike_terms import STRIKABLE
from core.journal.models import Event
from core.journal.queries import withheld_from
from core.journal.struck import IS_REMOVED, VERB
from core.many_to_many import set_members
from core.records import AnyScopeRecord, Record, Ref, Scope

R = TypeVar("R", bound=Record)
# One record's events in journal order, as pairs of (seq, whether it had happened by that time).
History = list[tuple[int, bool]]
SEQS_PER_QUERY = 5000


@dataclass(frozen=True)
class Past:
    """A past time, as seen by a viewer with their current rights."""

    viewer: Viewer
    at: datetime
    # Exclude events that were logged after that time, to show what was on the screens then.
    as_recorded: bool = False

    def within(self, scope_ids: Collection[UUID], model: type[R]) -> list[R]:
        """Return the records of one kind that were in these scopes, oldest first."""
        ever = Event.objects.filter(scope_id__in=scope_ids, subject_kind=model.subject_kind)
        # A merge can move a record to another scope, so only its full history shows where it was.
        wanted = set(scope_ids)
        return [r for r in self.of(model, ever.values("subject_id")) if r.scope.id in wanted]

    def of(self, model: type[R], ids: Collection[UUID] | QuerySet[Any, Any]) -> list[R]:
        """Return the records with these ids that existed then, oldest first. They are read-only."""
        readable = Event.objects.filter(self.viewer.event_condition())
        events = readable.filter(subject_id__in=ids).order_by("seq")
        clock = "recorded_at" if self.as_recorded else "occurred_at"
        histories: dict[UUID, History] = defaultdict(list)
        # The amendments that were made later, each as its event and the one before it.
        later: dict[UUID, list[tuple[int, int]]] = defaultdict(list)
        for subject_id, seq, type_, moment in events.values_list(
            "subject_id", "seq", "type", clock
        ):
            history = histories[subject_id]
            if type_.endswith(".amended") and history and moment > self.at and not self.as_recorded:
                later[subject_id].append((history[-1][0], seq))
            history.append((seq, moment <= self.at))

        since = "" if self.as_recorded else model.effective_time_field
        needed = {pk: _events_needed(each, or_first=bool(since)) for pk, each in histories.items()}
        seqs = [seq for history in needed.values() for seq, _ in history]
        data = dict(
            _data_of(seqs + [seq for some in later.values() for two in some for seq in two])
        )
        redacted = withheld_from(self.viewer).filter(seq__in=events.values("seq")).order_by("pk")
        data |= {each.seq: orjson.loads(each.data) for each in redacted}
        states = []
        for pk, history in ((pk, each) for pk, each in needed.items() if each):
            state = _corrected(_replay(history, data), later[pk], data)
            if history[-1][1] or datetime.fromisoformat(state[since]) <= self.at:
                states.append(state)
        standing = [each for each in states if IS_REMOVED not in each]
        return sorted(_build_records(model, standing), key=lambda record: record.created_at)


def struck_within(scope: Scope, model: type[R]) -> list[R]:
    """Return a scope's struck records of one kind, as they last were. They are read-only."""
    return _removed_by(Event.objects.filter(scope_id=scope.id), model)


def disowned_within(scope: Scope, model: type[R]) -> list[R]:
    """Return a scope's struck records, and its amended ones as they were before each amendment."""
    events = Event.objects.filter(scope_id=scope.id, type=f"{model.subject_kind}.amended")
    earlier = Event.objects.filter(subject_id=OuterRef("subject_id"), seq__lt=OuterRef("seq"))
    before = events.annotate(was=Subquery(earlier.order_by("-seq").values("data")[:1]))
    states = [orjson.loads(each) for each in before.values_list("was", flat=True)]
    # Records with the same id are equal, so each state is built by itself.
    amended = [record for state in states for record in _build_records(model, [state])]
    return struck_within(scope, model) + amended


def _removed_by(events: QuerySet[Event], model: type[R]) -> list[R]:
    strikes = events.filter(type=f"{model.subject_kind}.{VERB}")
    states = map(orjson.loads, strikes.values_list("data", flat=True))
    removed = [each for each in states if IS_REMOVED in each]
    return _build_records(model, removed) if removed else []


def _events_needed(history: History, *, or_first: bool) -> History:
    """Return the fewest events that give the record's state.

    That is one event, unless some were logged out of order.
    """
    past = [index for index, (_, had_happened) in enumerate(history) if had_happened]
    if not past:
        return history[:1] if or_first else []
    return history[past[-1] if len(past) == past[-1] + 1 else 0 : past[-1] + 1]


def _data_of(seqs: list[int]) -> Iterator[tuple[int, dict[str, Any]]]:
    for start in range(0, len(seqs), SEQS_PER_QUERY):
        events = Event.objects.filter(seq__in=seqs[start : start + SEQS_PER_QUERY])
        yield from ((seq, orjson.loads(data)) for seq, data in events.values_list("seq", "data"))


def _replay(history: History, data: dict[int, dict[str, Any]]) -> dict[str, Any]:
    """Apply the events that had happened.

    An event that was logged late also contains later changes, so take only the fields that the
    event itself changed.
    """
    state = dict(data[history[0][0]])
    for (before, _), (seq, had_happened) in pairwise(history):
        if had_happened:
            state |= {n: value for n, value in data[seq].items() if data[before].get(n) != value}
    return state


def _corrected(
    state: dict[str, Any], amendments: list[tuple[int, int]], data: dict[int, dict[str, Any]]
) -> dict[str, Any]:
    """Replace each value that a later amendment says was never true."""
    for before, after in amendments:
        state |= {n: data[after][n] for n, wrong in data[before].items() if state.get(n) == wrong}
    return state


def _build_records(model: type[R], states: Iterable[dict[str, Any]]) -> list[R]:
    records, fields = {}, model._meta.concrete_fields
    for state in states:
        values = {f.attname: f.to_python(state[f.name]) for f in fields if f.name in state}
        if issubclass(model, AnyScopeRecord):
            scope = Ref.parse(state["scope"])
            values |= {"scope_kind": scope.kind, "scope_id": scope.id}
        records[model(**values)] = state
    for field in model._meta.many_to_many:
        members = {r: list(map(UUID, state.get(field.name, ()))) for r, state in records.items()}
        set_members(field, members)
    for key in fields:
        if key.related_model in STRIKABLE:
            _link_to_struck(list(records), key)
    return list(records)


def _link_to_struck(records: list[R], key: Any) -> None:
    """A past record can refer to one that has since been struck, which only the journal holds."""
    ids = list({getattr(each, key.attname) for each in records} - {None})
    struck: dict[UUID, Record] = {}
    for start in range(0, len(ids), SEQS_PER_QUERY):
        events = Event.objects.filter(subject_id__in=ids[start : start + SEQS_PER_QUERY])
        struck |= {each.id: each for each in _removed_by(events, key.related_model)}
    for record in records:
        if target := struck.get(getattr(record, key.attname)):
            key.set_cached_value(record, target)
