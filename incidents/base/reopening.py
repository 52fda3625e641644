"""Lets each capability offer to bring back what ended when an incident closed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import models

from core.access.actor import Actor
from core.journal.models import Event
from core.records import Record
from incidents.base.incident.models import Incident, IncidentRecord

R = TypeVar("R", bound=IncidentRecord)
Restore = Callable[[Actor, Incident, Sequence[R]], None]


class Restorable(models.TextChoices):
    """What can be restored, in the order in which it is."""

    COMMAND = "command"
    AREA_COMMAND = "area_command", "Area command"
    REQUESTS = "requests"


@dataclass(frozen=True)
class Restorer:
    # Returns the records of a closed incident that can still be brought back.
    find: Callable[[Incident], Sequence[Record]]
    restore: Restore[Any]


RESTORERS: dict[str, Restorer] = {}


def restores(
    what: Restorable, *, find: Callable[[Incident], Sequence[R]]
) -> Callable[[Restore[R]], Restore[R]]:
    """Register the function that brings back the records that `find` returns."""

    def register(restore: Restore[R]) -> Restore[R]:
        RESTORERS[what] = Restorer(find, restore)
        return restore

    return register


def restorable_at(incident: Incident) -> dict[Restorable, Sequence[Record]]:
    return {what: found for what in Restorable if (found := RESTORERS[what].find(incident))}


def ended_by_closing(incident: Incident, model: type[R], verb: str = "ended") -> models.QuerySet[R]:
    """Return the records that ended with the latest closing, and not by anyone's earlier choice."""
    events = Event.objects.filter(scope_id=incident.id)
    closing = events.filter(type="incident.closed").order_by("-seq").values("seq")[:1]
    endings = events.filter(type=f"{model.subject_kind}.{verb}", seq__gt=closing)
    return model._default_manager.filter(id__in=endings.values("subject_id"))
