from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base.incident.rules import ensure_same_incident
from incidents.operations.organization.chart.models import Element
from incidents.operations.organization.chart.rules.refusals import require_valid_strike_team
from incidents.operations.resources.check_ins.assignments import (
    change_status,
    end_open_order,
    ensure_may_direct,
    ensure_may_report_for,
)
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import ensure_on_scene
from incidents.operations.resources.check_ins.rules import require_available
from incidents.operations.resources.orders.models import Order

Status = Order.Status


@action
def give_order(
    *,
    actor: Actor,
    check_in: CheckIn,
    element: Element | None = None,
    reassign: bool = False,
    is_read_back: bool = False,
    **details: Any,
) -> Order:
    """Give a unit a task, in the given element or else in the unit's current element."""
    unit = check_in
    actor.authorize(VIEW, unit)
    if element:
        lock(element)
        ensure_same_incident(element, unit.incident, field="element")
        writing.ensure_current(element)
    elif unit.element and unit.element.level != "facility":
        element = unit.element
    ensure_may_direct(actor, unit, element)
    ensure_on_scene(unit)
    awaits_a_task = unit.status == CheckIn.Status.ASSIGNED and not unit.task
    require_available(unit, reassign=reassign or (awaits_a_task and element == unit.element))
    require_valid_strike_team(element, [unit])
    end_open_order(actor, unit, "a new order")
    order = Order(
        incident=unit.incident,
        check_in=unit,
        sent_at=actor.now(not_before=unit.checked_in_at),
        **details,
    )
    writing.save(actor, order, "sent", f"Order to {unit}: {order}")
    unit.element, unit.task, unit.place = element, order.task, order.place
    change_status(
        actor, unit, CheckIn.Status.ASSIGNED, f"{unit} is assigned to {element or 'command'}"
    )
    return _note_read_back(actor, order) if is_read_back else order


@action
def read_back(*, actor: Actor, order: Order, is_correct: bool = True, heard: str = "") -> Order:
    """Record that the unit has repeated the order.

    After an incorrect read-back, the order is `sent` and flagged until it is read back correctly.
    """
    _authorize_report(actor, order)
    if not is_correct:
        return _note_wrong_read_back(actor, order, heard)
    if heard:
        raise Invalid(
            "What the unit said is recorded only for an incorrect read-back.",
            field="heard",
            next_step="Leave it out, or set is_correct to false.",
        )
    _ensure_open(order)
    if order.misread_at and actor.now() < order.misread_at:
        return writing.note_late_report(actor, order, f"{order.check_in} read back: {order}")
    return order if order.status == Status.READ_BACK else _note_read_back(actor, order)


@action
def complete(*, actor: Actor, order: Order, report: str = "") -> Order:
    """Record that the task is complete. The unit becomes available at its current location."""
    _authorize_report(actor, order)
    return _finish(actor, order, Status.COMPLETE, report)


@action
def report_unable(*, actor: Actor, order: Order, report: str) -> Order:
    """Record why the task cannot be done. The unit becomes available at its current location."""
    _authorize_report(actor, order)
    return _finish(actor, order, Status.UNABLE, report)


@action
def cancel_order(*, actor: Actor, order: Order, reason: str = "") -> Order:
    """Cancel an order."""
    actor.authorize(VIEW, order)
    ensure_may_direct(actor, order.check_in, order.check_in.element)
    _ensure_open(order)
    return _finish(actor, order, Status.CANCELLED, reason)


def _authorize_report(actor: Actor, order: Order) -> None:
    actor.authorize(VIEW, order)
    ensure_may_report_for(actor, order.check_in)


def _ensure_open(order: Order) -> None:
    if order.ended_at:
        status = order.get_status_display().lower()
        raise Conflict(f"That order has already ended ({status}).", code="already_ended")


def _note_read_back(actor: Actor, order: Order) -> Order:
    order.status, order.read_back_at = Status.READ_BACK, actor.now(not_before=order.sent_at)
    return writing.save(actor, order, "read_back", f"{order.check_in} read back: {order}")


def _note_wrong_read_back(actor: Actor, order: Order, heard: str) -> Order:
    at = actor.now(not_before=order.sent_at)
    summary = writing.with_reason(f"{order.check_in} read back incorrectly ({order})", heard)
    if order.ended_at or at < (order.read_back_at or order.misread_at or at):
        return writing.note_late_report(actor, order, summary)
    order.status, order.read_back_at = Status.SENT, None
    order.misread_at, order.misread_as = at, heard
    return writing.save(actor, order, "misread", summary)


def _finish(actor: Actor, order: Order, status: str, report: str) -> Order:
    unit = order.check_in
    summary = writing.with_reason(f"{unit}, {order}: {Status(status).label.lower()}", report)
    if order.ended_at:
        return writing.note_late_report(actor, order, summary)
    order.status, order.report = status, report
    order.ended_at = actor.now(not_before=order.sent_at)
    writing.save(actor, order, status, summary)
    unit.task = ""
    change_status(actor, unit, CheckIn.Status.AVAILABLE, f"{unit} is available")
    return order
