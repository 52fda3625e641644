"""The history of each unit's status and crew size, read from the journal."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

import orjson
from django.db.models import QuerySet

from core.journal.models import Event
from incidents.operations.resources.check_ins.models import CheckIn, count_heads

CHANGES = [
    f"check_in.{verb}" for verb in ("ordered", "created", "arrived", "status_changed", "released")
]


@dataclass(frozen=True)
class Change:
    at: datetime
    status: str
    out_for: str
    element_id: UUID | None
    task: str


def status_history(stays: QuerySet[CheckIn]) -> dict[UUID, list[Change]]:
    """Return each unit's status changes in the order they happened, not the order logged."""
    history = defaultdict(list)
    events = Event.objects.filter(subject_id__in=stays.values("id"), type__in=CHANGES)
    for unit_id, at, data in events.order_by("seq").values_list(
        "subject_id", "occurred_at", "data"
    ):
        unit = orjson.loads(data)
        since = datetime.fromisoformat(unit["status_since"]) if unit.get("status_since") else at
        element_id = UUID(unit["element"]) if unit.get("element") else None
        change = Change(
            since, unit["status"], unit.get("out_for", ""), element_id, unit.get("task", "")
        )
        history[unit_id].append(change)
    return {
        unit_id: sorted(changes, key=lambda each: each.at) for unit_id, changes in history.items()
    }


def headcount_history(stays: QuerySet[CheckIn]) -> dict[UUID, list[tuple[datetime, int]]]:
    """Return each unit's known crew sizes, with the time when each size was recorded."""
    history: dict[UUID, list[tuple[datetime, int]]] = defaultdict(list)
    events = Event.objects.filter(subject_id__in=stays.values("id")).order_by("seq")
    for unit_id, at, data in events.values_list("subject_id", "occurred_at", "data"):
        unit, sizes = orjson.loads(data), history[unit_id]
        size = count_heads(unit["crew"], unit["personnel"])
        if size and not (sizes and sizes[-1][1] == size):
            sizes.append((at, size))
    return history
