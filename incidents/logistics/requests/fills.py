"""Asking agencies for units, and their answers."""

from datetime import datetime
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.actions import identify_resource
from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from core.access.actor import Actor, missing_right_error
from core.journal.locks import lock_name
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.records import VIEW
from incidents.base import oversight, roles
from incidents.base.incident.commitments import competing_with
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.logistics.requests.progress import advance, drop, ensure_request_active
from incidents.logistics.requests.queries import is_leaving
from incidents.logistics.requests.routing import authorize_sourcing, handles
from incidents.operations.resources.check_ins.models import COMMITTED, UNFIT, CheckIn
from incidents.operations.resources.check_ins.queries import current_check_in
from incidents.operations.resources.check_ins.rules import require_not_checked_in

Stage = Fill.Status


@action
def ask_agency(
    *,
    actor: Actor,
    resource_request: ResourceRequest,
    agency: Agency | None = None,
    agency_name: str = "",
    quantity: int | None = None,
    note: str = "",
) -> ResourceRequest:
    """Ask an agency for units, by default all that are outstanding. The agency picks the units."""
    request = resource_request
    authorize_sourcing(actor, request)
    agency = identify_agency(actor, agency, agency_name)
    _ensure_needed(actor, request, quantity or 1)
    for _ in range(quantity or request.outstanding):
        fill = Fill(incident=request.incident, request=request, agency=agency, note=note)
        advance(actor, fill, Stage.ASKED)
    return request


def ask_for_unit(
    actor: Actor, request: ResourceRequest, resource: Resource, stage: str, **details: Any
) -> Fill:
    """Ask for a specific unit. The calling action must already have checked the actor's rights."""
    _ensure_needed(actor, request, 1)
    fill = Fill(incident=request.incident, request=request, agency=resource.agency, **details)
    _choose(actor, fill, resource, "")
    return advance(actor, fill, stage)


@action
def volunteer_unit(
    *, actor: Actor, request: ResourceRequest, resource: Resource, **details: Any
) -> Fill:
    """Offer one of your agency's units for a request that you were not asked to fill."""
    actor.authorize(VIEW, request)
    if not actor.may(DISPATCH, resource):
        raise Forbidden(
            f"Only a dispatcher of {resource.agency} can offer this unit.", field="resource"
        )
    ensure_request_active(request)
    fill = Fill(incident=request.incident, request=request, agency=resource.agency, **details)
    fill.agreed_by = actor.responsible_name
    _choose(actor, fill, resource, "")
    return advance(actor, fill, Stage.OFFERED, fill.note)


@action
def offer(*, actor: Actor, fill: Fill, note: str = "", **answer: Any) -> Fill:
    """Offer a substitute unit, which the requester can accept or turn down."""
    _answer(actor, fill, **answer)
    fill.note = note
    return advance(actor, fill, Stage.OFFERED, note)


@action
def commit(*, actor: Actor, fill: Fill, **answer: Any) -> Fill:
    """Commit a unit. A unit at another incident is ordered as soon as it is released."""
    resource = _answer(actor, fill, **answer)
    if fill.status == Stage.OFFERED:
        raise Conflict("This unit was offered, and is waiting to be accepted.", code="out_of_order")
    if not fill.request.is_met_by(resource.kind, resource.type):
        raise Conflict(
            f"{resource} does not match the kind and type of {fill.request}.",
            code="not_as_requested",
            field="resource",
            next_step="Offer it as a substitute instead.",
        )
    return advance(actor, fill, Stage.COMMITTED)


@action
def decline(*, actor: Actor, fill: Fill, reason: str = "", agreed_by: str = "") -> Fill:
    """Decline a request, or withdraw a unit at any time before it checks in."""
    _authorize_answer(actor, fill, agreed_by)
    return drop(actor, fill, Stage.DECLINED, reason)


@action
def accept_offer(*, actor: Actor, fill: Fill) -> Fill:
    """Accept a unit that was offered, which commits it."""
    authorize_sourcing(actor, fill.request)
    actor.authorize(VIEW, fill)
    if fill.status != Stage.OFFERED:
        raise Conflict(
            f"{fill} is {fill.get_status_display().lower()}, so there is no offer to accept.",
            code="out_of_order",
        )
    _ensure_needed(actor, fill.request, 1)
    oversight.require_approval(actor, oversight.OverseenAction.FILL_REQUEST, fill.incident, fill)
    return advance(actor, fill, Stage.COMMITTED)


@action
def cancel_fill(*, actor: Actor, fill: Fill, reason: str = "") -> Fill:
    """Withdraw a request to an agency, turn down an offer, or cancel a unit that is en route."""
    actor.authorize(VIEW, fill)
    if not (handles(actor, fill.request) or actor.may(roles.REQUEST, fill)):
        raise missing_right_error(roles.FIND_RESOURCES)
    _ensure_promised(fill)
    return drop(actor, fill, Stage.CANCELLED, reason)


def _answer(
    actor: Actor,
    fill: Fill,
    *,
    resource: Resource | None = None,
    name: str = "",
    arrives_at: datetime | None = None,
    agreed_by: str = "",
) -> Resource:
    _authorize_answer(actor, fill, agreed_by)
    if fill.status == Stage.COMMITTED:
        raise Conflict(f"{fill} is already committed.", code="out_of_order")
    fill.arrives_at = arrives_at or fill.arrives_at
    return _choose(actor, fill, resource or (None if name else fill.resource), name)


def _authorize_answer(actor: Actor, fill: Fill, agreed_by: str) -> None:
    """Check that the actor is the agency's dispatcher, or is recording the agency's answer."""
    actor.authorize(VIEW, fill)
    if not actor.may(DISPATCH, fill.agency):
        authorize_sourcing(actor, fill.request)
        if not agreed_by:
            raise Forbidden(
                f"Only {fill.agency} can decide whether to send its units.",
                field="agreed_by",
                next_step="If the agency answered by phone or radio, enter who answered.",
            )
    _ensure_promised(fill)
    fill.agreed_by = agreed_by or actor.responsible_name


def _choose(actor: Actor, fill: Fill, resource: Resource | None, name: str) -> Resource:
    wanted = {"kind": fill.request.kind, "type": fill.request.type}
    resource = resource or identify_resource(
        actor, fill.agency, name, in_exercise=fill.incident.is_exercise, **wanted
    )
    if resource.agency_id != fill.agency_id:
        raise Invalid(f"That is not a unit of {fill.agency}.", field="resource")
    competing = competing_with(fill.incident)
    is_broken = CheckIn.objects.filter(COMMITTED, UNFIT, competing, resource=resource).exists()
    if is_broken or not resource.is_in_service:
        raise Conflict(
            f"{resource} is out of service.", code="resource_unavailable", field="resource"
        )
    lock_name(f"arrival of {resource.ref}")
    if Fill.objects.filter(PROMISED, competing, resource=resource).exclude(pk=fill.pk).exists():
        raise Conflict(
            f"{resource} is already promised for another request.",
            code="already_promised",
            field="resource",
        )
    current = current_check_in(resource, None, fill.incident)
    if not (current and current.incident_id != fill.incident_id and is_leaving(current)):
        require_not_checked_in(actor, resource, incident=fill.incident)
    fill.resource, fill.name = resource, resource.name
    return resource


def _ensure_needed(actor: Actor, request: ResourceRequest, units: int) -> None:
    ensure_request_active(request)
    if request.incident.is_restricted:
        raise Conflict(
            "Asking another agency would reveal a restricted incident to it.",
            code="incident_restricted",
            next_step=f"Order the unit yourself, with {request.order_number} as its order number.",
        )
    if units > request.outstanding:
        raise Conflict(
            f"{request.order_number} needs {request.outstanding or 'no'} more.",
            code="more_than_requested",
            field="quantity",
        )
    oversight.require_approval(
        actor, oversight.OverseenAction.FILL_REQUEST, request.incident, request
    )


def _ensure_promised(fill: Fill) -> None:
    if not fill.is_promised:
        status = fill.get_status_display().lower()
        raise Conflict(
            f"{fill} has {'' if fill.status == Stage.ARRIVED else 'been '}{status}.",
            code="already_ended",
        )
