from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone

from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Conflict, TooMany
from core.times import choose_expiry
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.operations.liaison.arrivals.models import (
    Arrival,
    ArrivalLink,
    link_for_secret,
    waiting_arrivals,
)
from incidents.operations.liaison.participation.actions import check_in_representative
from incidents.operations.liaison.participation.serializers import CONTACT_FIELDS

DEFAULT_LIFETIME = timedelta(hours=24)
MAX_LIFETIME = timedelta(days=14)
SELF_CHECK_IN_ACTOR = Actor(None, system_name="Self check-in")


@action
def open_link(
    *, actor: Actor, incident: Incident, expires_at: datetime | None = None, **details: Any
) -> ArrivalLink:
    """Create a link for a self check-in poster. By default it expires after 24 hours."""
    actor.authorize(roles.LIAISE, incident)
    require_open(incident)
    if incident.is_restricted:
        raise Conflict(
            "A poster would show the name of a restricted incident.",
            code="incident_restricted",
            next_step="Check people in at the liaison desk.",
        )
    expires_at = choose_expiry(expires_at, usual=DEFAULT_LIFETIME, longest=MAX_LIFETIME)
    link = ArrivalLink(incident=incident, expires_at=expires_at, **details)
    return writing.start(actor, link, f"{link} opened")


@action
def end_link(*, actor: Actor, arrival_link: ArrivalLink, reason: str = "") -> ArrivalLink:
    """Disable a poster's link. People who are already waiting stay in the queue."""
    actor.authorize(roles.LIAISE, arrival_link)
    return writing.end(actor, arrival_link, f"{arrival_link} closed", reason=reason)


@action
def announce_arrival(*, secret: str, **details: Any) -> Arrival:
    """Join the queue at the liaison desk. Sending the same details again changes nothing."""
    lock_scopes(link_for_secret(secret).scope)
    link = link_for_secret(secret)
    waiting = waiting_arrivals().filter(link=link)
    if same := waiting.filter(**details).first():
        return same
    recent = link.arrivals.filter(created_at__gt=timezone.now() - timedelta(minutes=1))
    if (
        recent.count() >= settings.MAX_ARRIVALS_PER_MINUTE
        or waiting.count() >= settings.MAX_WAITING_ARRIVALS
    ):
        raise TooMany(
            "Too many people are checking in at once.",
            next_step="Try again in a minute, or go to the liaison officer.",
            retry_after=60,
        )
    arrival = Arrival(incident=link.incident, link=link, **details)
    return writing.save(
        SELF_CHECK_IN_ACTOR, arrival, "created", f"{arrival} is waiting to be checked in"
    )


@action
def confirm_arrival(*, actor: Actor, arrival: Arrival, **corrections: Any) -> Arrival:
    """Check the arrival in as a representative, with any corrections to what they entered.

    Their claim to have decision-making authority is accepted only if you also set `has_authority`.
    """
    actor.authorize(roles.LIAISE, arrival)
    _ensure_waiting(arrival)
    stated = {field: getattr(arrival, field) for field in [*CONTACT_FIELDS, "agency_name"]}
    arrival.representative = check_in_representative(
        actor=actor, incident=arrival.incident, **stated | {"has_authority": False} | corrections
    )
    arrival.status = Arrival.Status.CONFIRMED
    return writing.save(actor, arrival, "confirmed", f"Arrival of {arrival} confirmed")


@action
def decline_arrival(*, actor: Actor, arrival: Arrival, reason: str = "") -> Arrival:
    """Remove an arrival from the queue without checking them in."""
    actor.authorize(roles.LIAISE, arrival)
    _ensure_waiting(arrival)
    arrival.status = Arrival.Status.DECLINED
    summary = writing.with_reason(f"Arrival of {arrival} declined", reason)
    return writing.save(actor, arrival, "declined", summary)


def _ensure_waiting(arrival: Arrival) -> None:
    if arrival.status != Arrival.Status.WAITING:
        raise Conflict(
            f"The arrival of {arrival} was already {arrival.status}.", code="already_ended"
        )
