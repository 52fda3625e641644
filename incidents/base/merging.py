"""How each capability takes part in merging a duplicate incident into the surviving one."""

from bisect import insort
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, TypeVar
from uuid import UUID

from core.access.actor import Actor
from core.journal import writing
from core.journal.following import queue_followers
from core.ordering import run_order
from core.records import Record, kinds_of
from incidents.base.incident.models import Incident, IncidentRecord, WhenMerged

R = TypeVar("R", bound=IncidentRecord)


@dataclass
class Merge:
    actor: Actor
    duplicate: Incident
    survivor: Incident
    # Maps a record's id to the equivalent record that the surviving incident already had.
    counterparts: dict[UUID | None, Any] = field(default_factory=dict)
    # Whether the actor could put people in command of the surviving incident without a merge.
    may_give_command: bool = False

    def records(self, model: type[R]) -> Any:
        return model._default_manager.filter(incident=self.duplicate).order_by("created_at")

    def move(self, record: IncidentRecord, summary: str = "", **changes: Any) -> None:
        # The duplicate's own warnings and grants must let go of the record.
        queue_followers(record)
        for name, value in {"incident": self.survivor, **changes}.items():
            setattr(record, name, value)
        # A log entry keeps its place in the log.
        actor = replace(self.actor, occurred_at=getattr(record, "occurred_at", None))
        writing.save(actor, record, "merged", summary or f"From {self.duplicate}: {record}")

    def move_all(self, *models: type[IncidentRecord]) -> None:
        for model in models:
            for record in self.records(model):
                self.move(record)


def blanks_filled(kept: Record, dropped: Record, *names: str) -> dict[str, Any]:
    """Return the values that the duplicate's record has, and the surviving one lacks."""
    found = {name: getattr(dropped, name) for name in names if not getattr(kept, name)}
    return {name: value for name, value in found.items() if value}


class Stage(Enum):
    """The order of a merge. A step may rely on all that the earlier stages have carried."""

    FIRST = auto()
    ORGANIZATION = auto()
    UNITS = auto()
    RECORDS = auto()
    COMMAND = auto()
    LAST = auto()


Step = Callable[[Merge], None]
STEPS: dict[Stage, list[Step]] = {stage: [] for stage in Stage}


def merge_step(stage: Stage) -> Callable[[Step], Step]:
    """Register a function that carries one capability's records to the surviving incident."""

    def register(step: Step) -> Step:
        insort(STEPS[stage], step, key=run_order)
        return step

    return register


def on_merge(step: Step) -> Step:
    """Register a merge step that needs nothing to have been carried before it."""
    return merge_step(Stage.FIRST)(step)


@merge_step(Stage.RECORDS)
def carry_unchanged_records(merge: Merge) -> None:
    for model in sorted(kinds_of(IncidentRecord), key=lambda each: each.subject_kind):
        if model.when_merged is WhenMerged.MOVES:
            merge.move_all(model)
