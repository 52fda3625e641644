"""Sends a unit that an area command controls to one of its incidents."""

from typing import Any

from agencies.inventory.models import Resource
from areacommand.centers.access import ALLOCATE
from areacommand.delegations.rules import enforce_area_delegation
from areacommand.oversight.models import AreaCommand, area_command_over
from core.access.actor import Actor
from core.journal.locks import lock
from core.problems import Conflict, Invalid
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident
from incidents.base.oversight import OverseenAction
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.logistics.requests.progress import advance, drop
from incidents.logistics.requests.queries import unfilled
from incidents.operations.resources.check_ins.actions import order_resource
from incidents.operations.resources.check_ins.models import CheckIn


def ensure_destination(area_command: AreaCommand, incident: Incident, *, is_exercise: bool) -> None:
    if area_command_over(incident) != area_command:
        raise Invalid(f"{incident} is not under {area_command}.", field="incident")
    if incident.is_exercise != is_exercise:
        raise Invalid("A unit cannot go between an exercise and a real incident.", field="incident")


def send(
    actor: Actor,
    area_command: AreaCommand,
    resource: Resource,
    incident: Incident,
    request: ResourceRequest | None,
    **details: Any,
) -> CheckIn:
    """Order a free unit to the incident. The calling action must have locked it."""
    promise = Fill.objects.filter(PROMISED, competing_with(incident), resource=resource).first()
    if promise:
        lock(promise)
        drop(actor, promise, Fill.Status.CANCELLED, f"{area_command} reassigned it")
        if request is None and promise.incident == incident and promise.request.outstanding:
            request = promise.request
    request = _checked(request, resource, incident) if request else _first_met(resource, incident)
    is_approved = bool(request and request.approved_at) or actor.may(ALLOCATE, area_command)
    if resource.kind in area_command.critical_kinds and not is_approved:
        raise Conflict(
            f"{resource} is a critical resource, and {incident} has no approved request for it.",
            code="area_approval_required",
            next_step="Ask the area commander to send it.",
        )
    stay = order_resource(
        actor=actor.as_system(),
        incident=incident,
        resource=resource,
        order_number=request.order_number if request else "",
        **details,
    )
    power = OverseenAction.REQUEST_RESOURCES
    enforce_area_delegation(actor, power, area_command, incident, request or stay)
    if request:
        fill = Fill(incident=incident, request=request, agency=resource.agency, check_in=stay)
        fill.resource, fill.name, fill.arrives_at = resource, resource.name, stay.expected_at
        advance(actor, fill, Fill.Status.COMMITTED, f"sent by {area_command}")
    return stay


def _checked(request: ResourceRequest, resource: Resource, incident: Incident) -> ResourceRequest:
    request.reread()
    ensure_same_incident(request, incident, field="request")
    if not request.outstanding:
        raise Conflict(
            f"{request.order_number} needs no more.", code="more_than_requested", field="request"
        )
    if request.kind != resource.kind:
        raise Conflict(
            f"{resource} does not match the kind of {request}.",
            code="not_as_requested",
            field="request",
        )
    return request


def _first_met(resource: Resource, incident: Incident) -> ResourceRequest | None:
    """Return the request that the unit can fill: approved ones first, then the most urgent."""
    waiting = unfilled().filter(incident=incident).order_by("number")
    met = [each for each in waiting if each.is_met_by(resource.kind, resource.type)]
    urgencies = ResourceRequest.Urgency.values
    return min(
        met, key=lambda each: (each.awaits_approval, urgencies.index(each.urgency)), default=None
    )
