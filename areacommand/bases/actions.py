"""An area command orders units to its own base, and holds them until an incident needs them."""

from datetime import datetime
from typing import Any

from agencies.directory.actions import identify_agency
from agencies.directory.models import Agency
from agencies.inventory.actions import identify_resource
from agencies.inventory.models import Resource, format_count
from agencies.people.access import DISPATCH
from areacommand.bases.models import HOLDING, BaseOrder
from areacommand.delegations.rules import enforce_area_delegation
from areacommand.oversight.models import AreaCommand
from areacommand.reassignment.sending import ensure_destination, send
from core.access.actor import MACS, Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.records import VIEW
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.base.oversight import OverseenAction
from incidents.base.roles import FIND_RESOURCES
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.operations.resources.check_ins.continuity import continue_assignment
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.rules import require_not_checked_in

Status = BaseOrder.Status


@action
def order_to_base(
    *,
    actor: Actor,
    area_command: AreaCommand,
    agency: Agency | None = None,
    agency_name: str = "",
    quantity: int = 1,
    name: str = "",
    agreed_by: str = "",
    **details: Any,
) -> AreaCommand:
    """Ask an agency to send units to the base. Each unit gets a record in `base-orders/`.

    If the agency has already agreed to send a unit, give its `name` and `agreed_by`.
    """
    actor.authorize(FIND_RESOURCES, area_command)
    writing.ensure_current(area_command)
    enforce_area_delegation(actor, OverseenAction.REQUEST_RESOURCES, area_command)
    if name and quantity > 1:
        raise Invalid("A call sign names one unit, so order one at a time.", field="quantity")
    if agreed_by and not name:
        raise Invalid("Enter the call sign of the unit that they agreed to send.", field="name")
    agency = identify_agency(actor, agency, agency_name)
    natures = {each.is_exercise for each in area_command.open_incidents()}
    for _ in range(quantity):
        order = BaseOrder(
            area_command=area_command, agency=agency, is_exercise=natures == {True}, **details
        )
        writing.save(actor, order, "asked", f"{order} ordered to the base of {area_command}")
        if name:
            commit_to_base(actor=actor, base_order=order, name=name, agreed_by=agreed_by)
    return area_command


@action
def update_base_order(*, actor: Actor, base_order: BaseOrder, **changes: Any) -> BaseOrder:
    """Change when a unit is due at the base, its last work day, or the note on its order."""
    actor.authorize(FIND_RESOURCES, base_order)
    return writing.amend(actor, base_order, changes)


@action
def commit_to_base(
    *,
    actor: Actor,
    base_order: BaseOrder,
    resource: Resource | None = None,
    name: str = "",
    expected_at: datetime | None = None,
    agreed_by: str = "",
) -> BaseOrder:
    """Commit a unit, as its agency or on its agency's word. It is then on the way to the base."""
    order = base_order
    _authorize_answer(actor, order, agreed_by)
    _ensure_status(order, Status.ASKED)
    resource = resource or identify_resource(
        actor, order.agency, name, in_exercise=order.is_exercise, kind=order.kind, type=order.type
    )
    _ensure_can_send(actor, order, resource)
    order.resource, order.name = resource, resource.name
    order.expected_at = expected_at or order.expected_at
    # A unit that comes straight from an incident brings its crew and the days that it has worked.
    stay = CheckIn(incident=_like_incident(order), agency=order.agency, resource=resource)
    stay.works_until = resource.works_until
    continue_assignment(stay, None, actor.now())
    order.crew, order.works_until = stay.crew, stay.works_until
    return set_status(actor, order, Status.COMMITTED)


@action
def decline_base_order(
    *, actor: Actor, base_order: BaseOrder, reason: str = "", agreed_by: str = ""
) -> BaseOrder:
    """Decline an order, or take the unit back at any time before it is sent to an incident."""
    _authorize_answer(actor, base_order, agreed_by)
    _ensure_status(base_order, Status.ASKED, Status.COMMITTED, Status.ARRIVED)
    return set_status(actor, base_order, Status.DECLINED, reason)


@action
def arrive_at_base(*, actor: Actor, base_order: BaseOrder) -> BaseOrder:
    """Record that the unit has reached the base."""
    actor.authorize(FIND_RESOURCES, base_order)
    _ensure_status(base_order, Status.COMMITTED)
    base_order.arrived_at = actor.now()
    return set_status(actor, base_order, Status.ARRIVED)


@action
def deploy(
    *,
    actor: Actor,
    base_order: BaseOrder,
    incident: Incident,
    request: ResourceRequest | None = None,
    **details: Any,
) -> BaseOrder:
    """Send a unit to one of the area command's incidents, toward its request if it has one."""
    order = base_order
    lock(order, incident)
    actor.authorize(FIND_RESOURCES, order)
    _ensure_status(order, Status.COMMITTED, Status.ARRIVED)
    assert order.resource
    ensure_destination(order.area_command, incident, is_exercise=order.is_exercise)
    stay = send(actor, order.area_command, order.resource, incident, request, **details)
    hand_over(order, stay)
    return set_status(actor, order, Status.DEPLOYED)


@action
def release_from_base(*, actor: Actor, base_order: BaseOrder, reason: str = "") -> BaseOrder:
    """Send a unit home from the base, or cancel its order."""
    actor.authorize(FIND_RESOURCES, base_order)
    _ensure_status(base_order, Status.ASKED, Status.COMMITTED, Status.ARRIVED)
    return set_status(actor, base_order, Status.RELEASED, reason)


def hand_over(order: BaseOrder, stay: CheckIn) -> None:
    """Give the unit's new check-in the work days and the crew that it had at the base."""
    last_days = [each for each in (order.last_work_at, stay.works_until) if each]
    changes: dict[str, Any] = {"works_until": min(last_days, default=None)}
    if order.crew and not stay.crew:
        changes |= {"crew": order.crew, "leader": order.crew[0]["name"]}
    writing.amend(MACS, stay, changes)


def set_status(actor: Actor, order: BaseOrder, status: str, reason: str = "") -> BaseOrder:
    order.status, order.note = status, reason or order.note
    summary = f"{order}: {order.get_status_display().lower()}"
    return writing.save(actor, order, status, writing.with_reason(summary, reason))


def _authorize_answer(actor: Actor, order: BaseOrder, agreed_by: str) -> None:
    actor.authorize(VIEW, order)
    if not actor.may(DISPATCH, order.agency):
        if not actor.may(FIND_RESOURCES, order):
            raise missing_right_error(FIND_RESOURCES)
        if not agreed_by:
            raise Forbidden(
                f"Only {order.agency} can decide whether to send its units.",
                field="agreed_by",
                next_step="If the agency answered by phone or radio, enter who answered.",
            )
    order.agreed_by = agreed_by or actor.responsible_name


def _ensure_status(order: BaseOrder, *allowed: str) -> None:
    if order.status not in allowed:
        raise Conflict(
            f"The order for {order} is in the wrong state: {order.get_status_display().lower()}.",
            code="out_of_order" if order.is_open else "already_ended",
        )


def _ensure_can_send(actor: Actor, order: BaseOrder, resource: Resource) -> None:
    if resource.agency_id != order.agency_id:
        raise Invalid(f"That is not a unit of {order.agency}.", field="resource")
    if not ResourceRequest(kind=order.kind, type=order.type).is_met_by(
        resource.kind, resource.type
    ):
        minimum = f", type {order.type} or better" if order.type else ""
        raise Conflict(
            f"{resource} does not match the order for {format_count(1, order.kind)}{minimum}.",
            code="not_as_requested",
            field="resource",
        )
    if not resource.is_in_service:
        raise Conflict(
            f"{resource} is out of service.", code="resource_unavailable", field="resource"
        )
    incident = _like_incident(order)
    require_not_checked_in(actor, resource, incident=incident)
    held = BaseOrder.objects.filter(HOLDING, resource=resource, is_exercise=order.is_exercise)
    promised = Fill.objects.filter(PROMISED, competing_with(incident), resource=resource)
    if held.exists() or promised.exists():
        raise Conflict(
            f"{resource} is already promised for another order.",
            code="already_promised",
            field="resource",
        )


def _like_incident(order: BaseOrder) -> Incident:
    """Return an unsaved incident that competes for units as this order does."""
    return Incident(
        nature=Incident.Nature.EXERCISE if order.is_exercise else Incident.Nature.ACTUAL
    )
