from core.access.actor import Actor
from incidents.register.models import Incident


def authorize_report(actor: Actor, right: str, incident: Incident) -> Incident:
    """The incident that takes a report, which may have waited on a device during a merge."""
    actor.authorize(right, incident)
    if incident.merged_into and actor.may(right, incident.merged_into):
        return authorize_report(actor, right, incident.merged_into)
    return incident
