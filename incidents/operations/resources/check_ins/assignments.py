"""Assigning a resource within the organization, and changing its status."""

from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import roles
from incidents.base.incident.rules import ensure_same_incident
from incidents.operations.organization.chart.models import (
    BASE,
    RAPID_INTERVENTION,
    REHAB,
    STAGING,
    Element,
    elements_of,
    supervises,
)
from incidents.operations.organization.chart.rules.refusals import require_valid_strike_team
from incidents.operations.resources.check_ins import rules
from incidents.operations.resources.check_ins.crews import has_crew_member
from incidents.operations.resources.check_ins.models import (
    ON_SCENE,
    UNFIT,
    CheckIn,
    rest_complete_at,
)
from incidents.operations.resources.check_ins.queries import ensure_on_scene
from incidents.operations.resources.orders.models import OPEN, Order

Status = CheckIn.Status
WAITING_PLACES = {STAGING, BASE, "camp_manager", "helibase_manager"}
# Maps each status that a user can report to the statuses that it can follow.
PREVIOUS_STATUSES: dict[str, set[str]] = {
    Status.EN_ROUTE: {Status.ORDERED},
    Status.AVAILABLE: {Status.ASSIGNED, Status.IN_TRANSITION, Status.OUT_OF_SERVICE},
    Status.ASSIGNED: {Status.IN_TRANSITION},
    Status.IN_TRANSITION: {Status.AVAILABLE, Status.ASSIGNED},
    Status.OUT_OF_SERVICE: {
        Status.AVAILABLE,
        Status.ASSIGNED,
        Status.IN_TRANSITION,
        Status.OUT_OF_SERVICE,
    },
    Status.TRAVELLING: {Status.RELEASED},
    Status.HOME: {Status.RELEASED, Status.TRAVELLING},
}


@action
def assign(
    *, actor: Actor, check_in: CheckIn, element: Element | None = None, reassign: bool = False
) -> CheckIn:
    """Assign a unit to an element, or directly to command if no element is given.

    Staging makes the unit available, and rehab takes it out of service. Any open order ends.
    """
    actor.authorize(VIEW, check_in)
    if element:
        lock(element)
        ensure_same_incident(element, check_in.incident, field="element")
    ensure_may_direct(actor, check_in, element)
    ensure_on_scene(check_in)
    if check_in.element == element and check_in.status == _status_in(check_in, element):
        return check_in
    leaves_rehab = (
        check_in.out_for == CheckIn.OutFor.REHAB and element and element.position == STAGING
    )
    rules.require_available(check_in, reassign=reassign or bool(leaves_rehab))
    end_open_order(actor, check_in, "reassigned")
    return place_unit(actor, check_in, element)


@action
def stand_by(*, actor: Actor, check_in: CheckIn, reassign: bool = False) -> CheckIn:
    """Remove a unit from its element, and make it available to command."""
    actor.authorize(VIEW, check_in)
    ensure_may_direct(actor, check_in, check_in.element)
    ensure_on_scene(check_in)
    rules.require_available(check_in, reassign=reassign)
    end_open_order(actor, check_in, "told to stand by")
    check_in.element = None
    return change_status(actor, check_in, Status.AVAILABLE, f"{check_in} is standing by")


@action
def set_status(*, actor: Actor, check_in: CheckIn, status: str, out_for: str = "") -> CheckIn:
    """Record the status that a resource reports. A unit that leaves rehab goes to staging."""
    actor.authorize(VIEW, check_in)
    ensure_may_report_for(actor, check_in)
    if (status == Status.OUT_OF_SERVICE) != bool(out_for):
        raise Invalid(
            "A reason is required for out of service, and is not allowed for any other status.",
            field="out_for",
        )
    if (status, out_for) == (check_in.status, check_in.out_for):
        return check_in
    if check_in.status_since and actor.now() < check_in.status_since != check_in.checked_in_at:
        late_summary = writing.with_reason(
            f"{check_in} was {Status(status).label.lower()}", out_for
        )
        return writing.note_late_report(actor, check_in, late_summary)
    actor = actor.no_earlier_than(check_in.checked_in_at)
    if check_in.status not in PREVIOUS_STATUSES[status]:
        current, requested = check_in.get_status_display().lower(), Status(status).label.lower()
        raise Conflict(
            f"{check_in} is {current}, so its status cannot change to {requested}.",
            code="out_of_order",
            field="status",
        )
    if status in {Status.AVAILABLE, Status.OUT_OF_SERVICE}:
        end_open_order(actor, check_in, Status(status).label.lower())
    facilities = elements_of(check_in.incident)
    if out_for == CheckIn.OutFor.REHAB:
        check_in.element = facilities.filter(position=REHAB).first()
    elif check_in.out_for == CheckIn.OutFor.REHAB:
        check_in.element = facilities.filter(position=STAGING).first()
    summary = f"{check_in} is {Status(status).label.lower()}"
    return change_status(actor, check_in, status, writing.with_reason(summary, out_for), out_for)


def place_unit(actor: Actor, unit: CheckIn, element: Element | None) -> CheckIn:
    if element:
        writing.ensure_current(element)
    require_valid_strike_team(element, [unit])
    status = _status_in(unit, element)
    in_rehab = element and any(each.position == REHAB for each in element.lineage)
    if status != Status.ASSIGNED:
        end_open_order(actor, unit, f"sent to {element}")
    unit.element = element
    out_for = CheckIn.OutFor.REHAB if in_rehab else unit.out_for
    return change_status(actor, unit, status, f"{unit} goes to {element or 'command'}", out_for)


def place_members(actor: Actor, team: Element) -> None:
    """Update the status of a team's units to match where the team has moved."""
    if team.is_team:
        for unit in team.check_ins.filter(ON_SCENE).exclude(UNFIT):
            if unit.status != _status_in(unit, team):
                place_unit(actor, unit, team)


def change_status(
    actor: Actor, unit: CheckIn, status: str, summary: str, out_for: str = ""
) -> CheckIn:
    if unit.out_for == CheckIn.OutFor.REHAB and status != Status.OUT_OF_SERVICE:
        # A crew returns from rehab with full cylinders.
        unit.air_psi, unit.air_reported_at = None, actor.now()
    unit.status, unit.status_since = status, actor.now(not_before=unit.checked_in_at)
    unit.out_for = out_for if status == Status.OUT_OF_SERVICE else ""
    if unit.out_for == CheckIn.OutFor.REST:
        if unit.working_since:
            unit.rested_at, unit.working_since = (
                rest_complete_at(unit.working_since, unit.status_since),
                None,
            )
    elif unit.is_on_scene:
        unit.working_since = unit.working_since or unit.status_since
    return writing.save(actor, unit, "status_changed", summary)


def end_open_order(actor: Actor, unit: CheckIn, reason: str) -> None:
    """Cancel the unit's open order and clear its task. The caller must save the unit."""
    for order in unit.orders.filter(OPEN):
        order.status, order.ended_at = Order.Status.CANCELLED, actor.now(not_before=order.sent_at)
        writing.save(actor, order, "cancelled", f"Order to {unit} ended ({reason}): {order}")
    unit.task = ""


def ensure_may_direct(actor: Actor, unit: CheckIn, destination: Element | None) -> None:
    """Raise unless the actor may send the unit to the destination.

    A supervisor can move their own units among their own elements, or send them to a facility.
    """
    if actor.may(roles.DIRECT, unit):
        return
    rules.require_tactical_authority(actor, unit)
    person_id = actor.person_id
    may_go_there = supervises(person_id, destination) or (
        destination and destination.level == "facility"
    )
    is_own_unit = supervises(person_id, unit.element) or (
        unit.element is None
        and unit.status == Status.AVAILABLE
        and supervises(person_id, destination)
    )
    if not (actor.may(roles.SUPERVISE, unit) and is_own_unit and may_go_there):
        raise missing_right_error(roles.DIRECT)


def ensure_may_report_for(actor: Actor, unit: CheckIn) -> None:
    """Raise unless the actor may report for the unit.

    This is allowed for its own agency or crew, its supervisors, and anyone who directs or accounts
    for all units.
    """
    if actor.may(roles.DIRECT, unit) or actor.may(roles.ACCOUNT_FOR_CREWS, unit):
        return
    person = actor.account.person if actor.account else None
    is_own = actor.belongs_to(unit.agency) or (person and has_crew_member(unit, person))
    if not (
        actor.may(roles.REPORT, unit) and (is_own or supervises(actor.person_id, unit.element))
    ):
        raise missing_right_error(roles.ACCOUNT_FOR_CREWS)


def _status_in(unit: CheckIn, element: Element | None) -> str:
    if element is None or element.position == RAPID_INTERVENTION:
        return Status.ASSIGNED
    if element.is_team:
        # If the team has not been placed yet, its units keep their status.
        is_placed = element.parent and element.parent.level != "section"
        return _status_in(unit, element.parent) if is_placed else unit.status
    if element.position == REHAB:
        return Status.OUT_OF_SERVICE
    return Status.AVAILABLE if element.position in WAITING_PLACES else Status.ASSIGNED
