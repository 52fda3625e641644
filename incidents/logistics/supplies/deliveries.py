"""Delivering what was counted out for a request, and returning what was lent."""

from datetime import timedelta
from typing import Any

from agencies.people.access import DISPATCH
from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.logistics.requests.fills import ensure_needed, ensure_promised
from incidents.logistics.requests.models import Fill
from incidents.logistics.requests.progress import recount
from incidents.logistics.requests.routing import authorize_supplying, handles, is_assignee
from incidents.logistics.supplies.stock import draw_stock

Stage = Fill.Status
USUAL_LOAN_DAYS = 30


@action
def deliver(*, actor: Actor, fill: Fill, quantity: int | None = None, note: str = "") -> Fill:
    """Record that some of a fill has been delivered: by default, all that is still to come."""
    _authorize_party(actor, fill)
    ensure_promised(fill)
    if fill.status == Stage.OFFERED:
        raise Conflict("This offer has not been accepted yet.", code="out_of_order")
    request, quantity = fill.request, quantity or fill.undelivered
    if quantity > fill.undelivered:
        raise Conflict(
            f"Only {request.amount(fill.undelivered)} of this fill should still arrive.",
            code="more_than_requested",
            field="quantity",
            next_step="If you are keeping the extra, first raise the request and this fill.",
        )
    fill.delivered += quantity
    fill.delivered_at = actor.now()
    # What turns up from an agency that never answered shows that it agreed.
    fill.status = Stage.COMMITTED
    summary = f"{fill.agency} delivered {request.amount(quantity)} for {request.order_number}"
    settle(actor, fill)
    verb = "delivered" if fill.undelivered else "arrived"
    writing.save(actor, fill, verb, writing.with_reason(summary, note))
    recount(actor, request)
    return fill


@action
def record_return(*, actor: Actor, fill: Fill, quantity: int | None = None, note: str = "") -> Fill:
    """Record that a loan has gone back, even after its incident has closed. By default, all has."""
    _authorize_party(actor, fill)
    if not fill.on_loan:
        raise Conflict("None of this fill is out on loan.", code="out_of_order")
    request, quantity = fill.request, quantity or fill.on_loan
    if quantity > fill.on_loan:
        raise Invalid(f"Only {request.amount(fill.on_loan)} can be returned.", field="quantity")
    fill.returned += quantity
    draw_stock(actor, fill)
    summary = f"{request.amount(quantity)} returned to {fill.agency} from {request.order_number}"
    return writing.save(actor, fill, "returned", writing.with_reason(summary, note))


@action
def update_fill(*, actor: Actor, fill: Fill, **changes: Any) -> Fill:
    """Change a counted fill's quantity, arrival, cost or terms of loan.

    To write off what will never be returned, set `is_loan` to false.
    """
    _authorize_party(actor, fill)
    if (quantity := changes.get("quantity", fill.quantity)) != fill.quantity:
        if fill.status != Stage.ARRIVED:
            ensure_promised(fill)
        if quantity < fill.delivered:
            delivered = fill.request.amount(fill.delivered)
            raise Invalid(f"The delivered quantity is already {delivered}.", field="quantity")
        if quantity > fill.quantity and fill.status != Stage.OFFERED:
            ensure_needed(actor, fill.request, quantity - fill.quantity)
    if changed := [name for name, value in changes.items() if getattr(fill, name) != value]:
        if not (fill.incident_id or actor.may(DISPATCH, fill.agency)):
            # An incident can order for itself. Someone who asked an EOC does not set the terms.
            authorize_supplying(actor, fill.request)
        for name in changed:
            setattr(fill, name, changes[name])
        settle(actor, fill)
        summary = f"{fill}: {', '.join(changed).replace('_', ' ')} changed"
        writing.save(actor, fill, "updated", summary)
        recount(actor, fill.request)
    return fill


def settle(actor: Actor, fill: Fill) -> None:
    """Bring a fill's status, due date and stock in line with its counts, before it is saved."""
    if fill.is_sent:
        fill.status = Stage.COMMITTED if fill.undelivered else Stage.ARRIVED
    # With no date, nobody would ever be reminded of the loan.
    if fill.on_loan and fill.due_back_at is None:
        days = fill.request.days if fill.request.days > 1 else USUAL_LOAN_DAYS
        fill.due_back_at = (fill.delivered_at or actor.now()) + timedelta(days=days)
    draw_stock(actor, fill)


def _authorize_party(actor: Actor, fill: Fill) -> None:
    """Check that the actor speaks for the requester, the supplier, or whoever has the request."""
    actor.authorize(VIEW, fill)
    request = fill.request
    is_requester = actor.may(roles.REQUEST, fill) or actor.may(roles.CORRECT, fill)
    is_supplier = actor.may(DISPATCH, fill.agency) or is_assignee(actor, request)
    if not (is_requester or is_supplier or handles(actor, request)):
        raise missing_right_error(roles.REQUEST)
    if not request.is_counted:
        raise Conflict(
            f"{fill} is a unit, which arrives by checking in and leaves by being released.",
            code="out_of_order",
        )
