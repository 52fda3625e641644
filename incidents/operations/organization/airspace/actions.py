from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.organization.airspace.models import FlightRestriction


@action
def restrict_flights(*, actor: Actor, incident: Incident, **details: Any) -> FlightRestriction:
    """Record a flight restriction. MACS does not file it with any aviation authority."""
    actor.authorize(roles.SUPPORT, incident)
    require_open(incident)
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
