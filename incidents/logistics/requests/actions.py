from collections.abc import Mapping
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.models import ResourceKind
from agencies.supplies.catalog import Category, stems_of
from agencies.supplies.queries import look_up
from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.logistics.requests.models import MAX_UNITS, PROMISED, Fill, ResourceRequest
from incidents.logistics.requests.progress import drop, ensure_request_active, recount
from incidents.logistics.requests.queries import next_number
from incidents.logistics.requests.routing import (
    authorize_sourcing,
    change_handler,
    handlers_of,
    handles,
    is_assignee,
    require_approval,
    route,
)

Status = ResourceRequest.Status


@action
def request_resources(*, actor: Actor, incident: Incident, **details: Any) -> ResourceRequest:
    """Request units or an item. It goes to the incident's area command, or else to its EOC."""
    actor.authorize(roles.REQUEST, incident)
    require_open(incident)
    request = ResourceRequest(
        incident=incident,
        number=next_number(incident),
        charged_to=oversight.agencies_charged(actor, incident),
        **with_defaults(details),
    )
    return submit(actor, request)


def submit(actor: Actor, request: ResourceRequest) -> ResourceRequest:
    """Save a new request. The calling action has checked the actor's rights and numbered it."""
    request.requested_by, request.requested_at = actor.responsible_name, actor.now()
    for name, value in route(request, handlers_of(request)).items():
        setattr(request, name, value)
    check_terms(request)
    writing.save(
        actor, request, "created", writing.with_reason(f"Requested {request}", request.purpose)
    )
    require_approval(actor, oversight.OverseenAction.REQUEST_RESOURCES, request)
    return request


def with_defaults(details: Mapping[str, Any]) -> dict[str, Any]:
    """Give a request for an item the category and the unit of measure that the item usually has."""
    if not details.get("item") or details.get("kind", "") not in {"", ResourceKind.OTHER}:
        return dict(details)
    usual = look_up(details["item"])
    unit = details.get("unit") or usual.unit
    return {"category": usual.category, **details, "unit": unit, "kind": ""}


def check_terms(request: ResourceRequest) -> None:
    if request.is_counted:
        if not request.item:
            raise Invalid(
                "Choose a kind of unit, or name the item that is needed.",
                code="required",
                field="item" if request.unit or request.requisition_id else "kind",
            )
    elif request.category != Category.UNITS:
        raise Invalid("Only a request for units has a kind.", field="category")
    elif request.quantity > MAX_UNITS:
        raise Invalid(
            f"One request can be for at most {MAX_UNITS} units.",
            code="max_value",
            field="quantity",
            next_step="For supplies, name the item instead of a kind of unit.",
        )


@action
def update_request(
    *, actor: Actor, resource_request: ResourceRequest, **changes: Any
) -> ResourceRequest:
    """Change a request. Asking for more units or a better type than was approved needs approval."""
    request = resource_request
    actor.authorize(roles.REQUEST, request)
    if not _reopens(request, changes):
        ensure_request_active(request)
    for name in ("item", "unit"):
        is_changed = stems_of(changes.get(name, getattr(request, name))) != stems_of(
            getattr(request, name)
        )
        if is_changed and request.is_counted and (request.arrived or request.committed):
            raise Conflict(
                f"Suppliers have already agreed to {request}.",
                code="out_of_order",
                field=name,
                next_step="Cancel their fills first, or make a new request.",
            )
    quantity, minimum_type = (
        changes.get("quantity", request.quantity),
        changes.get("type", request.type),
    )
    if quantity < (spoken_for := request.asked + request.committed + request.arrived):
        raise Invalid(
            f"{spoken_for} have already been requested from agencies or sent.",
            field="quantity",
            next_step="First cancel the units that you do not need.",
        )
    asks_more = quantity > request.quantity or (minimum_type or 99) < (request.type or 99)
    costs_more = (changes.get("estimated_cost") or 0) > (request.estimated_cost or 0)
    writing.amend(actor, request, changes)
    check_terms(request)
    if asks_more or costs_more:
        require_approval(actor, oversight.OverseenAction.REQUEST_RESOURCES, request)
    return recount(actor, request)


def _reopens(request: ResourceRequest, changes: Mapping[str, Any]) -> bool:
    """Asking for more of an item that has all arrived makes its request active again."""
    is_complete = request.is_counted and request.status == Status.CLOSED
    is_open = request.incident is None or request.incident.is_open
    return bool(is_complete and is_open and changes.get("quantity", 0) > request.quantity)


@action
def assign(
    *,
    actor: Actor,
    resource_request: ResourceRequest,
    esf: int | None = None,
    agency: Agency | None = None,
    agency_name: str = "",
    note: str = "",
) -> ResourceRequest:
    """Assign a request to an ESF, an agency or both. With neither, it goes back to its handler.

    The agency's dispatchers can then fill it, find suppliers for it, or hand it back.
    """
    request = resource_request
    actor.authorize(VIEW, request)
    hands_back = is_assignee(actor, request) and not (esf or agency or agency_name)
    if not (hands_back or handles(actor, request)):
        raise missing_right_error(roles.FIND_RESOURCES)
    ensure_request_active(request)
    if agency or agency_name:
        agency = identify_agency(actor, agency, agency_name)
    if (esf, agency) == (request.esf, request.assigned_agency) and not note:
        return request
    return change_handler(actor, request, {"esf": esf, "assigned_agency": agency}, "assigned", note)


@action
def escalate(
    *, actor: Actor, resource_request: ResourceRequest, reason: str = ""
) -> ResourceRequest:
    """Escalate what is unfilled, from an area command to its EOC or from an EOC to its parent."""
    request = resource_request
    actor.authorize(VIEW, request)
    if not handles(actor, request):
        raise missing_right_error(roles.FIND_RESOURCES)
    ensure_request_active(request)
    require_approval(actor, oversight.OverseenAction.ESCALATE_REQUEST, request)
    handlers = handlers_of(request)
    following = dict(zip((each.ref for each in handlers), handlers[1:], strict=False))
    higher = following.get(request.handler) if request.handler else None
    if higher is None:
        raise Conflict(
            "There is no higher EOC to escalate to.",
            code="nobody_above",
            next_step="Ask an agency, or mark the request as unable to fill. "
            "If a higher EOC uses this MACS, make it this EOC's parent first.",
        )
    changes = {"handled_by": str(higher.ref), "handled_by_name": higher.name, "is_escalated": True}
    return change_handler(actor, request, changes, "escalated", reason)


@action
def declare_unable(
    *, actor: Actor, resource_request: ResourceRequest, reason: str
) -> ResourceRequest:
    """Record that the rest of a request will not be filled. Committed units still respond."""
    authorize_sourcing(actor, resource_request)
    return finish(actor, resource_request, Status.UNABLE, reason)


@action
def cancel_request(
    *, actor: Actor, resource_request: ResourceRequest, reason: str = ""
) -> ResourceRequest:
    """Cancel a request, and cancel its units that have not arrived."""
    actor.authorize(roles.REQUEST, resource_request)
    return finish(actor, resource_request, Status.CANCELLED, reason)


def finish(actor: Actor, request: ResourceRequest, status: str, reason: str) -> ResourceRequest:
    # A request marked unable to fill can still be canceled while it has units en route.
    if not (status == Status.CANCELLED and request.status == Status.UNABLE and request.committed):
        ensure_request_active(request)
    request.status, request.reason, request.awaits_approval = status, reason, False
    summary = f"{request} {'cannot be filled' if status == Status.UNABLE else 'canceled'}"
    writing.save(actor, request, status, writing.with_reason(summary, reason))
    for fill in request.fills.filter(PROMISED):
        if status == Status.CANCELLED or fill.status != Fill.Status.COMMITTED:
            drop(actor, fill, Fill.Status.CANCELLED, f"{request.order_number} has ended")
    request.refresh_from_db()
    return request


def cancel_if_incident_closed(actor: Actor, request: ResourceRequest) -> None:
    """A correction can make a request active again, which it cannot be at a closed incident."""
    if request.is_standing and request.incident and not request.incident.is_open:
        finish(actor, request, Status.CANCELLED, "incident closed")
