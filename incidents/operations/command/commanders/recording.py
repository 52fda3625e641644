"""Tells someone who is recording what others do from someone who is doing it."""

from agencies.people.models import Membership
from core.access.actor import Actor
from core.access.roles import RECORD_FOR_OTHERS
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.queries import on_scene


def is_dispatching(actor: Actor, incident: Incident) -> bool:
    """Return whether the actor is a dispatcher who is not on scene, and has named nobody else.

    What they enter is about someone else, so a missing name must not default to their own.
    """
    has_role = bool(actor.person_id) and _has_role(actor, Membership.Role.DISPATCHER)
    return has_role and _is_away(actor, incident)


def is_recording_for_unit(actor: Actor, incident: Incident) -> bool:
    """Return whether a unit's report comes from a dispatcher or an administrator who is away.

    An administrator is often a chief. One who does not keep this incident's record can only be
    reporting for themselves.
    """
    keeps_record = bool(actor.account) and actor.may(RECORD_FOR_OTHERS, incident)
    is_clerk = keeps_record and (actor.is_admin or _has_role(actor, Membership.Role.ADMINISTRATOR))
    return is_dispatching(actor, incident) or (is_clerk and _is_away(actor, incident))


def _has_role(actor: Actor, role: str) -> bool:
    memberships = Membership.objects.current().filter(role=role)
    return bool(actor.account) and memberships.filter(account=actor.account).exists()


def _is_away(actor: Actor, incident: Incident) -> bool:
    person = actor.account and actor.account.person
    is_here = person and any(has_crew_member(unit, person) for unit in on_scene(incident))
    return not (is_here or actor.acts_for_another)
