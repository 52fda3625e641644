"""Merges a duplicate incident into the surviving incident.

Records about the emergency itself move, and keep their ids and times. Records about how the
duplicate was managed (its command, objectives, periods, positions and PARs) end, and stay with the
duplicate.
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
    # Maps a record's id to the equivalent record that the surviving incident already had.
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
    """Register a function that moves one capability's records during a merge."""
    _steps.append(step)
    return step


@action
def merge_incident(
    *, actor: Actor, incident: Incident, into: Incident, reason: str = ""
) -> Incident:
    """Merge this duplicate into the surviving incident and close it.

    The response is the surviving incident.
    """
    lock_scopes(incident.ref, into.ref)
    actor.authorize(roles.CLOSE, incident)
    actor.authorize(roles.EDIT, into)
    if incident == into:
        raise Invalid("Choose a different incident.", field="into")
    incident_closed(incident)
    incident_closed(into)
    if incident.is_exercise != into.is_exercise or incident.is_restricted != into.is_restricted:
        raise Conflict(
            "To be merged, both incidents must be exercises or both real, "
            "and both restricted or both unrestricted.",
            code="cannot_merge",
            field="into",
        )
    if parts_of(incident).exists():
        raise Conflict(
            f"{incident} is a complex.",
            code="cannot_merge",
            next_step="Split its incidents out first.",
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


def _fill_blanks(survivor: Incident, duplicate: Incident) -> None:
    survivor.alarm = max(survivor.alarm, duplicate.alarm)
    survivor.started_at = min(survivor.started_at, duplicate.started_at)
    survivor.location = survivor.location or duplicate.location
    survivor.description = survivor.description or duplicate.description
    if survivor.latitude is None:
        survivor.latitude, survivor.longitude = duplicate.latitude, duplicate.longitude
