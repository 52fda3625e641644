"""Lets each capability end its own records when an incident closes."""

from collections.abc import Callable
from functools import wraps

from core.access.actor import Actor
from core.journal.following import follows_within
from incidents.register.models import Incident

WindUp = Callable[[Actor, Incident], None]


def on_close(wind_up: WindUp) -> WindUp:
    """Register a function that ends any of its records that are active in a closed incident."""

    @follows_within(Incident, Incident)
    @wraps(wind_up)
    def follow(incident: Incident) -> None:
        if not incident.is_open:
            wind_up(Actor(None, occurred_at=incident.closed_at), incident)

    return wind_up
