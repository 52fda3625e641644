"""Lets each capability take back what it copied from an incident that is being restricted."""

from bisect import insort
from collections.abc import Callable

import orjson

from core.journal.models import Event
from core.ordering import run_order
from incidents.base.incident.models import Incident

Hook = Callable[[Incident], None]
RESTRICT_HOOKS: list[Hook] = []
LIFT_HOOKS: list[Hook] = []


def on_restrict(hook: Hook) -> Hook:
    """Register a function that runs when an incident is restricted, before any follower does."""
    insort(RESTRICT_HOOKS, hook, key=run_order)
    return hook


def on_lift(hook: Hook) -> Hook:
    """Register a function that runs when an incident's restriction is lifted."""
    insort(LIFT_HOOKS, hook, key=run_order)
    return hook


def names_of(incident: Incident) -> set[str]:
    """Return every name that an incident has had, because a copy keeps the name of its time."""
    states = Event.objects.filter(subject_id=incident.id).values_list("data", flat=True)
    return {incident.name, *(orjson.loads(each)["name"] for each in states)}
