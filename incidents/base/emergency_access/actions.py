from datetime import timedelta
from typing import Any

from django.utils import timezone

from core.access.actor import Actor
from core.access.policy import Viewer, get_or_not_found
from core.deadlines.timers import timer
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Forbidden
from incidents.base import roles
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.emergency_access.queries import open_to_emergency_access
from incidents.base.incident.models import Incident

DURATION = timedelta(hours=24)


@action
def take_emergency_access(*, actor: Actor, incident: Incident, **details: Any) -> EmergencyAccess:
    """As an executive of its lead agency or an administrator, enter a restricted incident.

    You have a custodian's rights for 24 hours. The incident's members are told, with your reason.
    """
    account = actor.account
    if account is None or actor.acts_for_another:
        raise Forbidden("You can take emergency access only for yourself.", field="on_behalf_of")
    lock(incident)
    get_or_not_found(open_to_emergency_access(Viewer.of(account)), incident.id)
    if EmergencyAccess.current_in(incident).filter(account=account).exists():
        raise Conflict(
            "You already have emergency access to this incident.",
            code="already_exists",
            field="incident",
        )
    access = EmergencyAccess(
        incident=incident,
        account=account,
        name=account.display_name,
        expires_at=timezone.now() + DURATION,
        **details,
    )
    # It is never backdated, which would hide it among the older lines of the log.
    writing.start(Actor(account), access, f"{access.name} took emergency access: {access.reason}")
    EXPIRY.set(access, access.expires_at, f"{access} ends")
    return access


@action
def end_emergency_access(
    *, actor: Actor, emergency_access: EmergencyAccess, reason: str = ""
) -> EmergencyAccess:
    """End an emergency access before it expires."""
    actor.authorize(roles.RESTRICT, emergency_access)
    EXPIRY.cancel(emergency_access)
    return writing.end(actor, emergency_access, f"{emergency_access} ended", reason=reason)


def _expire(actor: Actor, access: EmergencyAccess) -> None:
    if not access.ended_at:
        writing.end(actor, access, f"{access} expired")


EXPIRY = timer("emergency_access_expiry", _expire)
