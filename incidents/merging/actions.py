"""Folding a duplicate incident into the true one.

What tells of the emergency moves, and keeps its id and its times. What tells of how the duplicate
was run (its command, objectives, periods, positions and roll calls) ends and stays with it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar
from uuid import UUID

from core.access.actor import Actor
from core.deadlines.models import Deadline
from core.deadlines.timers import cancel_deadline
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents import roles
from incidents.complexes.queries import parts_of
from incidents.register.models import Incident, IncidentRecord
from incidents.register.rules import cannot_terminate, incident_closed

R = TypeVar("R", bound=IncidentRecord)


@dataclass
class Merge:
    actor: Actor
    duplicate: Incident
    true: Incident
    # For a record that the true incident already had in its own form, that one.
    counterparts: dict[UUID | None, Any] = field(default_factory=dict)

    def records(self, model: type[R]) -> Any:
        return model._default_manager.filter(incident=self.duplicate).order_by("created_at")

    def move(self, record: IncidentRecord, summary: str = "", **changes: Any) -> None:
        for name, value in {"incident": self.true, **changes}.items():
            setattr(record, name, value)
        # A log entry keeps its place in the log.
        actor = replace(self.actor, occurred_at=getattr(record, "occurred_at", None))
        writing.save(actor, record, "merged", summary or f"From {self.duplicate}: {record}")

    def move_all(self, *models: type[IncidentRecord]) -> None:
        for model in models:
            for record in self.records(model):
                self.move(record)


Step = Callable[[Merge], None]
_steps: list[Step] = []


def on_merge(step: Step) -> Step:
    """Register a function that carries one capability's records over."""
    _steps.append(step)
    return step


@action
def merge_incident(
    *, actor: Actor, incident: Incident, into: Incident, reason: str = ""
) -> Incident:
    """Merge this duplicate into the true incident, and close it. The reply is the true one."""
    lock_scopes(incident.ref, into.ref)
    actor.authorize(roles.CLOSE, incident)
    actor.authorize(roles.EDIT, into)
    if incident == into:
        raise Invalid("Choose the other incident.", field="into")
    incident_closed(incident)
    incident_closed(into)
    if incident.is_exercise != into.is_exercise or incident.is_restricted != into.is_restricted:
        raise Conflict(
            "One is an exercise or is restricted, and the other is not.",
            code="cannot_merge",
            field="into",
        )
    if parts_of(incident).exists():
        raise Conflict(
            f"{incident} is a complex.", code="cannot_merge", next_step="Split its parts out first."
        )
    cannot_terminate(incident, resources_move_on=True)
    for deadline in Deadline.objects.filter(scope_id=incident.id, status=Deadline.Status.PENDING):
        cancel_deadline(deadline)
    merge = Merge(actor, incident, into)
    for step in _steps:
        step(merge)

    incident.status, incident.merged_into = Incident.Status.CLOSED, into
    incident.closed_at = actor.now(not_before=min(incident.started_at, incident.created_at))
    summary = writing.with_reason(f"{incident} ({incident.number}) merged into {into}", reason)
    writing.save(actor, incident, "merged", summary)
    _fill_blanks(into, incident)
    return writing.save(actor, into, "absorbed", summary)


def _fill_blanks(true: Incident, duplicate: Incident) -> None:
    true.alarm = max(true.alarm, duplicate.alarm)
    true.started_at = min(true.started_at, duplicate.started_at)
    true.location = true.location or duplicate.location
    true.description = true.description or duplicate.description
    if true.latitude is None:
        true.latitude, true.longitude = duplicate.latitude, duplicate.longitude
