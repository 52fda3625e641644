"""Keeps a request in step with its fills, and a fill in step with its resource."""

from collections import Counter

from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.locks import lock
from core.problems import Conflict
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import is_leaving
from incidents.logistics.requests.routing import handlers_of, route
from incidents.logistics.supplies.stock import draw_stock
from incidents.operations.resources.check_ins.actions import order_resource
from incidents.operations.resources.check_ins.queries import current_check_in
from incidents.operations.resources.check_ins.releasing import release_check_in

Status, Stage = ResourceRequest.Status, Fill.Status


def ensure_request_active(request: ResourceRequest) -> None:
    if not request.is_standing:
        detail = f"{request.order_number} has ended: {request.get_status_display().lower()}."
        raise Conflict(detail, code="already_ended")


def advance(actor: Actor, fill: Fill, stage: str, reason: str = "") -> Fill:
    fill.status = stage
    draw_stock(actor, fill)
    summary = f"{fill} {fill.get_status_display().lower()} for {fill.request.order_number}"
    writing.save(actor, fill, stage, writing.with_reason(summary, reason))
    recount(actor, fill.request)
    return fill


def drop(actor: Actor, fill: Fill, stage: str, reason: str) -> Fill:
    """End a fill that has not arrived, and release its unit."""
    fill.note = reason[:2000]
    if fill.delivered:
        return _end_short(actor, fill, reason)
    if fill.check_in and not fill.check_in.released_at:
        release_check_in(actor, fill.check_in, reason)
    return advance(actor, fill, stage, reason)


def _end_short(actor: Actor, fill: Fill, reason: str) -> Fill:
    """What was delivered still counts, at its share of the cost. The rest is needed again."""
    reason = writing.with_reason(f"{fill.request.amount(fill.undelivered)} will not come", reason)
    fill.reduce_to(fill.delivered)
    return advance(actor, fill, Stage.ARRIVED, reason)


def recount(actor: Actor, request: ResourceRequest) -> ResourceRequest:
    request.refresh_from_db()
    before = _progress(request)
    stages: Counter[str] = Counter()
    for stage, quantity, delivered in request.fills.values_list("status", "quantity", "delivered"):
        stages[stage] += quantity - delivered
        stages[Stage.ARRIVED] += delivered
    request.asked, request.committed = stages[Stage.ASKED], stages[Stage.COMMITTED]
    request.arrived = stages[Stage.ARRIVED]
    sent = request.committed + request.arrived
    # A correction can show that not all of an item came.
    is_short = request.is_counted and request.arrived < request.quantity
    if request.is_standing or (request.status == Status.CLOSED and is_short):
        if request.arrived >= request.quantity:
            request.status = Status.CLOSED
        else:
            partly = Status.PARTLY_FILLED if sent else Status.OPEN
            request.status = Status.FILLED if sent >= request.quantity else partly
        routing = route(request, handlers_of(request))
        request.awaits_approval = bool(routing["awaits_approval"])
    if _progress(request) != before:
        verb = request.status if request.status != before[0] else "updated"
        summary = f"{request}: {request.arrived:,} arrived, {request.committed:,} on the way"
        writing.save(actor, request, verb, summary)
    if request.status in {Status.FILLED, Status.CLOSED}:
        pending = [Stage.ASKED, Stage.OFFERED]
        if spare := request.fills.filter(status__in=pending).first():
            drop(MACS, spare, Stage.CANCELLED, "the request is filled")
    return request


def sync_fill_with_resource(fill: Fill) -> None:
    lock(fill)
    if not fill.is_promised:
        return
    current = current_check_in(fill.resource, None, fill.incident)
    if fill.check_in and fill.check_in.released_at:
        drop(MACS, fill, Stage.CANCELLED, "it was canceled en route")
    elif current is None:
        if fill.status == Stage.COMMITTED:
            _send(fill)
    elif current.incident_id != fill.incident_id:
        if not is_leaving(current):
            drop(MACS, fill, Stage.CANCELLED, "it is needed at another incident")
    elif current.checked_in_at:
        fill.check_in, fill.arrives_at = current, current.checked_in_at
        advance(Actor(None, occurred_at=current.checked_in_at), fill, Stage.ARRIVED)
    elif fill.check_in is None:
        fill.check_in = current
        advance(MACS, fill, Stage.COMMITTED, "it was ordered")
    else:
        writing.amend(MACS, fill, {"arrives_at": current.expected_at})


def _send(fill: Fill) -> None:
    bases = (each.base for each in handlers_of(fill.request) if each.base)
    fill.check_in = order_resource(
        actor=MACS,
        incident=fill.receiving_incident,
        resource=fill.resource,
        order_number=fill.request.order_number,
        expected_at=fill.arrives_at,
        location=next(bases, fill.request.report_to),
    )
    writing.save(MACS, fill, "sent", f"{fill} is on its way for {fill.request.order_number}")


def _progress(request: ResourceRequest) -> tuple[str, int, int, int, bool]:
    counts = request.asked, request.committed, request.arrived
    return request.status, *counts, request.awaits_approval
