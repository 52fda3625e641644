from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents import roles
from incidents.airspace.models import FlightRestriction
from incidents.register.models import Incident
from incidents.register.rules import incident_closed


@action
def restrict_flights(*, actor: Actor, incident: Incident, **details: Any) -> FlightRestriction:
    """Record a flight restriction. MACS does not file it with any aviation authority."""
    actor.authorize(roles.SUPPORT, incident)
    incident_closed(incident)
    restriction = FlightRestriction(incident=incident, **details)
    return writing.start(actor, restriction, f"{restriction} recorded")


@action
def update_restriction(
    *, actor: Actor, flight_restriction: FlightRestriction, **changes: Any
) -> FlightRestriction:
    """Move a flight restriction, or change its size."""
    actor.authorize(roles.SUPPORT, flight_restriction)
    writing.ensure_current(flight_restriction)
    return writing.amend(actor, flight_restriction, changes)


@action
def lift_flight_restriction(
    *, actor: Actor, flight_restriction: FlightRestriction, reason: str = ""
) -> FlightRestriction:
    """Record that a flight restriction has been lifted."""
    actor.authorize(roles.SUPPORT, flight_restriction)
    return writing.end(actor, flight_restriction, f"{flight_restriction} lifted", reason=reason)
