from typing import Any

from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.logistics.requests.progress import drop, ensure_request_active, recount
from incidents.logistics.requests.queries import next_number
from incidents.logistics.requests.routing import authorize_sourcing, change_handler, handles, route

Status = ResourceRequest.Status


@action
def request_resources(*, actor: Actor, incident: Incident, **details: Any) -> ResourceRequest:
    """Request units. The request goes to the incident's area command, or else to its EOC."""
    actor.authorize(roles.REQUEST, incident)
    require_open(incident)
    request = ResourceRequest(
        incident=incident,
        number=next_number(incident),
        requested_by=actor.responsible_name,
        requested_at=actor.now(),
        charged_to=oversight.agencies_charged(actor, incident),
        **details,
    )
    for name, value in route(request, oversight.request_handlers_of(incident)).items():
        setattr(request, name, value)
    writing.save(
        actor, request, "created", writing.with_reason(f"Requested {request}", request.purpose)
    )
    oversight.require_approval(actor, oversight.OverseenAction.REQUEST_RESOURCES, incident, request)
    return request


@action
def update_request(
    *, actor: Actor, resource_request: ResourceRequest, **changes: Any
) -> ResourceRequest:
    """Change a request. Asking for more units or a better type than was approved needs approval."""
    request = resource_request
    actor.authorize(roles.REQUEST, request)
    ensure_request_active(request)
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
    if asks_more or costs_more:
        oversight.require_approval(
            actor, oversight.OverseenAction.REQUEST_RESOURCES, request.incident, request
        )
    return recount(actor, request)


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
    oversight.require_approval(
        actor, oversight.OverseenAction.ESCALATE_REQUEST, request.incident, request
    )
    handlers = oversight.request_handlers_of(request.incident)
    following = dict(zip((each.ref for each in handlers), handlers[1:], strict=False))
    higher = following.get(request.handler) if request.handler else None
    if higher is None:
        raise Conflict(
            "There is no higher EOC to escalate to.",
            code="nobody_above",
            next_step="Ask an agency, or mark the request as unable to fill.",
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
