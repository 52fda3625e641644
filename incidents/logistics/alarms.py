"""Alarms, each of which orders the units that the incident's profile lists."""

from agencies.inventory.models import Resource, ResourceKind
from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from incidents.base import oversight, roles
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.logistics.requests.actions import request_resources
from incidents.operations.resources.check_ins.actions import order_resource
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn


@action
def set_alarm(*, actor: Actor, incident: Incident, alarm: int, reason: str = "") -> Incident:
    """Strike an alarm, or correct the alarm number.

    Each additional alarm orders the resources that the profile lists for an alarm.
    """
    actor.authorize(roles.CHANGE_COMMAND, incident)
    require_open(incident)
    if alarm == incident.alarm:
        return incident
    profile = incident.procedure
    struck = max(min(alarm, profile.own_alarms or alarm) - incident.alarm, 0)
    shortfalls = []
    for kind, each in profile.each_alarm_adds.items() if struck else ():
        is_gated = oversight.needs_approval_while_restricted(incident, kind)
        if is_gated or oversight.is_supplied_by_area_command(incident):
            purpose = f"Alarm {alarm}"
            request_resources(
                actor=actor, incident=incident, kind=kind, quantity=each * struck, purpose=purpose
            )
        elif short := _order_lead_agency_units(actor, incident, kind, each * struck):
            shortfalls.append(f" ({ResourceKind(kind).label.lower()} units: {short} short)")
    incident.alarm = alarm
    summary = writing.with_reason(f"Alarm {alarm}{''.join(shortfalls)}", reason)
    return writing.save(actor, incident, "alarm_set", summary)


def _order_lead_agency_units(actor: Actor, incident: Incident, kind: str, wanted: int) -> int:
    """Order the lead agency's available units of one kind, and return the shortfall."""
    busy = CheckIn.objects.filter(COMMITTED, competing_with(incident), person=None).values(
        "resource"
    )
    free = Resource.objects.filter(agency=incident.agency_id, kind=kind, is_in_service=True)
    if not incident.is_exercise:
        free = free.filter(is_exercise_only=False)
    ordered = list(free.exclude(id__in=busy).order_by("name")[:wanted])
    for resource in ordered:
        order_resource(actor=actor, incident=incident, resource=resource)
    return wanted - len(ordered)
