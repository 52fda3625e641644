"""Lets each capability end its own records when an incident closes."""

from bisect import insort
from collections.abc import Callable
from functools import wraps

from core.access.actor import Actor
from core.journal.following import follows_within
from core.ordering import run_order
from incidents.base.incident.models import Incident

CloseHandler = Callable[[Actor, Incident], None]
Preparation = Callable[[Incident], None]

PREPARATIONS: list[Preparation] = []


def on_close(wind_up: CloseHandler) -> CloseHandler:
    """Register a function that ends any of its records that are active in a closed incident."""

    @follows_within(Incident, Incident)
    @wraps(wind_up)
    def follow(incident: Incident) -> None:
        if not incident.is_open:
            wind_up(Actor(None, occurred_at=incident.closed_at), incident)

    return wind_up


def before_close(prepare: Preparation) -> Preparation:
    """Register a function that moves out whatever must outlast an incident that is closing."""
    insort(PREPARATIONS, prepare, key=run_order)
    return prepare
