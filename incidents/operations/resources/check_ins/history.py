"""The history of each unit's status and crew size, read from the journal."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple
from uuid import UUID

import orjson
from django.db.models import QuerySet

from core.journal.models import Event
from incidents.operations.resources.check_ins.models import CheckIn, count_heads

CHANGES = [
    f"check_in.{verb}" for verb in ("ordered", "created", "arrived", "status_changed", "released")
]
AMENDED = "check_in.amended"
# The time at which each stage of a stay begins, and the statuses that belong to it.
STAGES = {
    "ordered_at": {"ordered", "en_route"},
    "checked_in_at": {"available", "assigned", "in_transition", "out_of_service"},
    "released_at": {"released", "travelling", "home"},
}


@dataclass(frozen=True)
class Change:
    at: datetime
    status: str
    out_for: str
    element_id: UUID | None
    task: str


class _Logged(NamedTuple):
    change: Change
    recorded_at: datetime


def status_history(stays: QuerySet[CheckIn]) -> dict[UUID, list[Change]]:
    """Return each unit's status changes in the order they happened, not the order logged."""
    logged: dict[UUID, list[_Logged]] = defaultdict(list)
    events = Event.objects.filter(subject_id__in=stays.values("id"), type__in=[*CHANGES, AMENDED])
    for event in events.order_by("seq").values_list(
        "subject_id", "type", "occurred_at", "recorded_at", "data", named=True
    ):
        unit, changes = orjson.loads(event.data), logged[event.subject_id]
        if event.type == AMENDED:
            changes[:] = _corrected(changes, unit)
            continue
        since = _time_of(unit, "status_since") or event.occurred_at
        element_id = UUID(unit["element"]) if unit.get("element") else None
        change = Change(
            since, unit["status"], unit.get("out_for", ""), element_id, unit.get("task", "")
        )
        changes.append(_Logged(change, event.recorded_at))
    return {
        unit_id: sorted((each.change for each in changes), key=lambda each: each.at)
        for unit_id, changes in logged.items()
    }


def headcount_history(stays: QuerySet[CheckIn]) -> dict[UUID, list[tuple[datetime, int]]]:
    """Return each unit's known crew sizes, with the time when each size was recorded."""
    history: dict[UUID, list[tuple[datetime, int]]] = defaultdict(list)
    events = Event.objects.filter(subject_id__in=stays.values("id")).order_by("seq")
    for unit_id, type_, at, data in events.values_list("subject_id", "type", "occurred_at", "data"):
        unit, sizes = orjson.loads(data), history[unit_id]
        size = count_heads(unit["crew"], unit["personnel"])
        if type_ == AMENDED and sizes:
            # The size that it replaces was never true.
            at = sizes.pop()[0]
        if size and not (sizes and sizes[-1][1] == size):
            sizes.append((at, size))
    return history


def _corrected(changes: list[_Logged], unit: Mapping[str, Any]) -> Iterator[_Logged]:
    """Move each stage of a stay to its amended time, and drop a release that was undone."""
    for (name, statuses), next_name in zip(STAGES.items(), [*list(STAGES)[1:], ""], strict=True):
        start, end = _time_of(unit, name), _time_of(unit, next_name)
        if start is None:
            continue
        stage = [each for each in changes if each.change.status in statuses]
        for each in stage:
            # A unit that checked in straight to a place was there from the start.
            is_first = each.recorded_at == stage[0].recorded_at
            at = start if is_first else max(each.change.at, start)
            yield each._replace(change=replace(each.change, at=min(at, end or at)))


def _time_of(unit: Mapping[str, Any], name: str) -> datetime | None:
    return datetime.fromisoformat(unit[name]) if unit.get(name) else None
