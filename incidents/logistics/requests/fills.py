"""Asking agencies for units or items, and their answers."""

from datetime import datetime
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.actions import identify_resource
from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from agencies.people.queries import agencies_of
from agencies.supplies.models import Stock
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
from incidents.logistics.requests.routing import (
    authorize_supplying,
    handles,
    is_assignee,
    require_approval,
)
from incidents.logistics.supplies.stock import check_source, only_source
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
    stock: Stock | None = None,
) -> ResourceRequest:
    """Ask an agency for some of a request, by default all that is outstanding.

    For units, this makes one fill for each, and the agency picks them. For an item, it makes one.
    """
    request = resource_request
    authorize_supplying(actor, request)
    agency = identify_agency(actor, agency or (stock.agency if stock else None), agency_name)
    _ensure_may_ask(actor, request, quantity or 1)
    quantity = quantity or request.outstanding
    if not request.is_counted:
        _reject(stock=stock)
    for share in [quantity] if request.is_counted else [1] * quantity:
        fill = Fill.toward(request, agency, quantity=share, note=note, stock=stock)
        check_source(fill)
        advance(actor, fill, Stage.ASKED)
    return request


def ask_for_unit(
    actor: Actor, request: ResourceRequest, resource: Resource, stage: str, **details: Any
) -> Fill:
    """Ask for a specific unit. The calling action must already have checked the actor's rights."""
    _ensure_may_ask(actor, request, 1)
    fill = Fill.toward(request, resource.agency, **details)
    _choose(actor, fill, resource, "")
    return advance(actor, fill, stage)


@action
def add_fill(
    *, actor: Actor, request: ResourceRequest, resource: Resource | None = None, **details: Any
) -> Fill:
    """Offer one of your agency's units, or supply some of an item: by default, all that is needed.

    An item is committed at once if you are filling the request, and is otherwise an offer.
    """
    if request.is_counted:
        _reject(resource=resource)
        return supply(actor=actor, request=request, **details)
    if resource is None:
        raise Invalid("Choose the unit to offer.", code="required", field="resource")
    own = {name: details.pop(name) for name in ("id", "arrives_at", "note") if name in details}
    _reject(**details)
    return volunteer_unit(actor=actor, request=request, resource=resource, **own)


@action
def supply(
    *,
    actor: Actor,
    request: ResourceRequest,
    agency: Agency | None = None,
    agency_name: str = "",
    vendor: str = "",
    stock: Stock | None = None,
    quantity: int | None = None,
    **terms: Any,
) -> Fill:
    """Record that an agency or a vendor will supply some of an item."""
    actor.authorize(VIEW, request)
    if vendor and (agency or agency_name or stock):
        raise Invalid("A fill comes from either an agency or a vendor.", field="vendor")
    agency = agency or (stock.agency if stock else None)
    if not (agency or agency_name or vendor):
        agency = _own_agency(actor)
    is_own = agency is not None and actor.may(DISPATCH, agency)
    is_offer = is_own and not _may_accept(actor, request)
    if not is_offer:
        authorize_supplying(actor, request)
    ensure_needed(actor, request, quantity or 1, is_offer=is_offer)
    agency = identify_agency(actor, agency, agency_name or vendor)
    fill = Fill.toward(request, agency, vendor=vendor, stock=stock, **terms)
    fill.quantity = quantity or request.outstanding
    if is_own:
        fill.agreed_by = fill.agreed_by or actor.responsible_name
        fill.stock = stock or only_source(fill)
    elif stock:
        _require_agreement(fill, fill.agreed_by)
    check_source(fill)
    return advance(actor, fill, Stage.OFFERED if is_offer else Stage.COMMITTED, fill.note)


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
    fill = Fill.toward(request, resource.agency, **details)
    fill.agreed_by = actor.responsible_name
    _choose(actor, fill, resource, "")
    return advance(actor, fill, Stage.OFFERED, fill.note)


@action
def offer(*, actor: Actor, fill: Fill, note: str = "", **answer: Any) -> Fill:
    """Offer a substitute, which the requester can accept or turn down."""
    if fill.request.is_counted:
        _answer_for_item(actor, fill, **answer)
    else:
        _answer(actor, fill, **answer)
    fill.note = note
    return advance(actor, fill, Stage.OFFERED, note)


@action
def commit(*, actor: Actor, fill: Fill, **answer: Any) -> Fill:
    """Commit a unit, or a quantity of an item, which can be less than was asked for.

    A unit at another incident is ordered as soon as it is released.
    """
    if fill.request.is_counted:
        _answer_for_item(actor, fill, **answer)
        _ensure_not_offered(fill)
        if actor.may(DISPATCH, fill.agency):
            fill.stock = fill.stock or only_source(fill)
        return advance(actor, fill, Stage.COMMITTED)
    resource = _answer(actor, fill, **answer)
    _ensure_not_offered(fill)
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
    """Accept what was offered, which commits it. No more of an item is taken than is needed."""
    authorize_supplying(actor, fill.request)
    actor.authorize(VIEW, fill)
    if fill.status != Stage.OFFERED:
        raise Conflict(
            f"{fill} is {fill.get_status_display().lower()}, so there is no offer to accept.",
            code="out_of_order",
        )
    _ensure_may_ask(actor, fill.request, 1)
    require_approval(actor, oversight.OverseenAction.FILL_REQUEST, fill.request, fill)
    fill.reduce_to(min(fill.quantity, fill.request.outstanding))
    return advance(actor, fill, Stage.COMMITTED)


@action
def cancel_fill(*, actor: Actor, fill: Fill, reason: str = "") -> Fill:
    """Withdraw a request to an agency, turn down an offer, or cancel a unit that is en route."""
    actor.authorize(VIEW, fill)
    is_filling = handles(actor, fill.request) or is_assignee(actor, fill.request)
    if not (is_filling or actor.may(roles.REQUEST, fill)):
        raise missing_right_error(roles.FIND_RESOURCES)
    ensure_promised(fill)
    return drop(actor, fill, Stage.CANCELLED, reason)


def _answer(
    actor: Actor,
    fill: Fill,
    *,
    resource: Resource | None = None,
    name: str = "",
    arrives_at: datetime | None = None,
    agreed_by: str = "",
    **terms: Any,
) -> Resource:
    _authorize_answer(actor, fill, agreed_by)
    _ensure_not_committed(fill)
    _reject(**terms)
    fill.arrives_at = arrives_at or fill.arrives_at
    return _choose(actor, fill, resource or (None if name else fill.resource), name)


def _answer_for_item(
    actor: Actor,
    fill: Fill,
    *,
    resource: Resource | None = None,
    name: str = "",
    agreed_by: str = "",
    **terms: Any,
) -> None:
    _authorize_answer(actor, fill, agreed_by)
    _ensure_not_committed(fill)
    _reject(resource=resource, name=name)
    if (more := terms.get("quantity", 0) - fill.quantity) > 0:
        ensure_needed(actor, fill.request, more, is_offer=True)
    for term, value in terms.items():
        setattr(fill, term, value)
    check_source(fill)


def _reject(**fields: Any) -> None:
    """Refuse the fields of an item on a fill for a unit, and those of a unit on one for an item."""
    for name, value in fields.items():
        if value and (name, value) != ("quantity", 1):
            raise Invalid("This does not apply to what was requested.", field=name)


def _own_agency(actor: Actor) -> Agency | None:
    own = agencies_of(actor.account) if actor.account else []
    dispatched = [each for each in own if actor.may(DISPATCH, each)]
    return dispatched[0] if len(dispatched) == 1 else None


def _may_accept(actor: Actor, request: ResourceRequest) -> bool:
    try:
        authorize_supplying(actor, request)
    except (Forbidden, Conflict):
        return False
    return True


def _authorize_answer(actor: Actor, fill: Fill, agreed_by: str) -> None:
    """Check that the actor is the agency's dispatcher, or is recording the agency's answer."""
    actor.authorize(VIEW, fill)
    if not actor.may(DISPATCH, fill.agency):
        authorize_supplying(actor, fill.request)
        _require_agreement(fill, agreed_by)
    ensure_promised(fill)
    fill.agreed_by = agreed_by or actor.responsible_name


def _require_agreement(fill: Fill, agreed_by: str) -> None:
    if not agreed_by:
        what = "supplies" if fill.request.is_counted else "units"
        raise Forbidden(
            f"Only {fill.agency} can decide whether to send its {what}.",
            field="agreed_by",
            next_step="If the agency answered by phone or radio, enter who answered.",
        )


def _choose(actor: Actor, fill: Fill, resource: Resource | None, name: str) -> Resource:
    wanted = {"kind": fill.request.kind, "type": fill.request.type}
    resource = resource or identify_resource(
        actor, fill.agency, name, in_exercise=fill.receiving_incident.is_exercise, **wanted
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


def _ensure_may_ask(actor: Actor, request: ResourceRequest, quantity: int) -> None:
    ensure_request_active(request)
    if request.incident and request.incident.is_restricted:
        instead = f"Order the unit yourself, with {request.order_number} as its order number."
        raise Conflict(
            "Asking another agency would reveal a restricted incident to it.",
            code="incident_restricted",
            next_step="Arrange it yourself, and add the supplier."
            if request.is_counted
            else instead,
        )
    ensure_needed(actor, request, quantity)


def ensure_needed(
    actor: Actor, request: ResourceRequest, quantity: int, *, is_offer: bool = False
) -> None:
    """Refuse more than is outstanding. Whoever takes on a fill also needs approval for it."""
    ensure_request_active(request)
    if quantity > (needed := request.outstanding):
        raise Conflict(
            f"{request.order_number} needs {request.amount(needed) if needed else 'no'} more.",
            code="more_than_requested",
            field="quantity",
        )
    if not is_offer:
        require_approval(actor, oversight.OverseenAction.FILL_REQUEST, request)


def _ensure_not_committed(fill: Fill) -> None:
    if fill.status == Stage.COMMITTED:
        raise Conflict(f"{fill} is already committed.", code="out_of_order")


def _ensure_not_offered(fill: Fill) -> None:
    if fill.status == Stage.OFFERED:
        raise Conflict("This was offered, and is waiting to be accepted.", code="out_of_order")


def ensure_promised(fill: Fill) -> None:
    if not fill.is_promised:
        status = fill.get_status_display().lower()
        raise Conflict(
            f"{fill} has {'' if fill.status == Stage.ARRIVED else 'been '}{status}.",
            code="already_ended",
        )
