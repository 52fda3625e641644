from core.access.actor import Actor
from incidents.register.models import Incident


def authorize_report(actor: Actor, right: str, incident: Incident) -> Incident:
    """Authorize a report and return the incident that should receive it.

    If the incident was merged while the report was queued on a device, that is the surviving
    incident.
    """
    actor.authorize(right, incident)
    if incident.merged_into and actor.may(right, incident.merged_into):
        return authorize_report(actor, right, incident.merged_into)
    return incident
