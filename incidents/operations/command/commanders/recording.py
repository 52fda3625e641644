"""Tells someone who is recording what others do from someone who is doing it."""

from agencies.people.models import Membership
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.queries import on_scene


def is_dispatching(actor: Actor, incident: Incident) -> bool:
    """Return whether the actor is a dispatcher who is not on scene, and has named nobody else.

    What they enter is about someone else, so a missing name must not default to their own.
    """
    person = actor.account and actor.account.person
    if not person or actor.acts_for_another:
        return False
    memberships = Membership.objects.current().filter(account=actor.account)
    return memberships.filter(role=Membership.Role.DISPATCHER).exists() and not any(
        has_crew_member(unit, person) for unit in on_scene(incident)
    )
