"""Putting incidents in order of priority, as area commands and EOCs both do."""

from collections.abc import Sequence
from typing import TypeVar

from areacommand.oversight.models import Ranked
from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.problems import Invalid
from incidents.register.models import Incident

R = TypeVar("R", bound=Ranked)


def put_first(entries: Sequence[R], incidents: Sequence[Incident]) -> list[R]:
    """The entries of the incidents named, in that order, then the rest in their old order."""
    by_incident = {entry.incident_id: entry for entry in entries}
    ordered = []
    for incident in incidents:
        if incident.id not in by_incident:
            raise Invalid(f"{incident} is named twice, or is not one of these.", field="incidents")
        ordered.append(by_incident.pop(incident.id))
    return [*ordered, *by_incident.values()]


def renumber(actor: Actor, entries: Sequence[R], *, setter: object, reason: str = "") -> None:
    lock(*(entry for entry in entries if entry.revision))
    for priority, entry in enumerate(entries, start=1):
        if entry.priority != priority:
            entry.priority = priority
            summary = f"{entry.incident} is priority {priority} of {setter}"
            writing.save(actor, entry, "ranked", writing.with_reason(summary, reason))
