from datetime import datetime, timedelta
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.locks import lock
from core.journal.work import action
from core.problems import Conflict, Forbidden, Invalid
from core.times import local_text
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.deadlines import OPENING
from incidents.logistics.demobilization.models import SIGN_OFFS, UNDER_WAY, Demobilization
from incidents.operations.organization.chart.models import staff_of
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import current_check_in, ensure_on_scene

Status = Demobilization.Status

# Changing any of these fields requires a new approval.
APPROVED_TERMS = {"release_at", "reassign_to", "required_sign_offs"}
DEFAULT_CHECKOUT_LEAD = timedelta(hours=1)


@action
def schedule_demobilization(
    *,
    actor: Actor,
    check_in: CheckIn,
    release_at: datetime,
    opens_at: datetime | None = None,
    **details: Any,
) -> Demobilization:
    """Plan a resource's release. A plan that command makes is approved immediately."""
    actor.authorize(roles.PLAN, check_in)
    ensure_on_scene(check_in)
    if check_in.demobilizations.filter(UNDER_WAY).exists():
        raise Conflict(
            f"The release of {check_in} is already planned.",
            code="already_exists",
            field="check_in",
            next_step="Change or cancel that plan.",
        )
    details.setdefault("required_sign_offs", default_sign_offs(check_in.incident))
    planned = Demobilization(
        incident=check_in.incident,
        check_in=check_in,
        release_at=release_at,
        opens_at=opens_at or min(release_at, max(release_at - DEFAULT_CHECKOUT_LEAD, actor.now())),
        **details,
    )
    _check_reassignment(actor, planned, planned.reassign_to)
    _approve_if_able(actor, planned)
    due = local_text(release_at, planned.incident.time_zone)
    writing.save(actor, planned, "scheduled", f"{planned} scheduled for {due}")
    _set_timers(planned)
    return planned


@action
def update_demobilization(
    *, actor: Actor, demobilization: Demobilization, **changes: Any
) -> Demobilization:
    """Change a release plan. A new release time also moves `opens_at`, unless you provide it."""
    actor.authorize(roles.PLAN, demobilization)
    is_traveling = demobilization.check_in.status == CheckIn.Status.TRAVELLING
    if is_traveling and changes.keys() == {"arrives_at"}:
        _tell_next_incident(actor, demobilization, changes["arrives_at"])
        return writing.amend(actor, demobilization, changes)
    ensure_under_way(demobilization)
    _check_reassignment(actor, demobilization, changes.get("reassign_to"))
    if "release_at" in changes:
        notice = demobilization.release_at - demobilization.opens_at
        changes.setdefault("opens_at", changes["release_at"] - notice)
    if changes.get("opens_at", demobilization.opens_at) > actor.now():
        changes["status"] = Status.SCHEDULED
    if any(
        changes[name] != getattr(demobilization, name) for name in changes.keys() & APPROVED_TERMS
    ):
        _approve_if_able(actor, demobilization)
        changes |= {"notified": "", "notified_at": None}
    writing.amend(actor, demobilization, changes)
    _set_timers(demobilization)
    return demobilization


@action
def cancel_demobilization(
    *, actor: Actor, demobilization: Demobilization, reason: str = ""
) -> Demobilization:
    """Cancel a release plan and its deadlines. The resource stays at the incident."""
    actor.authorize(roles.PLAN, demobilization)
    ensure_under_way(demobilization)
    return finish(actor, demobilization, Status.CANCELLED, reason)


def default_sign_offs(incident: Incident) -> list[str]:
    staffed = staff_of(incident).filter(position__in=SIGN_OFFS)
    return sorted(set(staffed.values_list("position", flat=True)))


def finish(actor: Actor, planned: Demobilization, status: str, reason: str = "") -> Demobilization:
    planned.status = status
    summary = f"{planned} {planned.get_status_display().lower()}"
    writing.save(actor, planned, status, writing.with_reason(summary, reason))
    OPENING.cancel(planned)
    return planned


def _check_reassignment(actor: Actor, planned: Demobilization, to: Incident | None) -> None:
    if to and (to == planned.incident or not to.is_open):
        raise Invalid("Choose another incident that is open.", field="reassign_to")
    if to and to.is_exercise != planned.incident.is_exercise:
        raise Invalid(
            "A unit cannot be reassigned between an exercise and a real incident.",
            field="reassign_to",
            next_step="Order it at the other incident. An exercise does not hold it.",
        )
    if to and not actor.may(roles.CHECK_IN, to):
        raise Forbidden(
            f"You cannot order units to {to}.",
            field="reassign_to",
            next_step="Ask that incident to request the unit.",
        )
    if to:
        require_order_allowed(actor, planned, to)


def require_order_allowed(actor: Actor, planned: Demobilization, to: Incident) -> None:
    """A reassignment orders the unit, so the next incident's area command and delegation apply.

    An area command that supplies both incidents has its say when it approves the plan.
    """
    unit, supplier = planned.check_in, oversight.supplier_of(to)
    order = CheckIn(
        incident=to, resource=unit.resource, person=unit.person, name=unit.name, kind=unit.kind
    )
    is_internal = supplier and supplier == oversight.supplier_of(planned.incident)
    acts = oversight.OverseenAction
    act = acts.REQUEST_RESOURCES if is_internal else acts.ORDER_DIRECTLY
    oversight.require_approval(actor, act, to, order)


def _tell_next_incident(actor: Actor, planned: Demobilization, arrives_at: datetime | None) -> None:
    unit = planned.check_in
    if order := current_check_in(unit.resource, unit.person, planned.incident):
        lock(order)
        if order.incident_id == planned.reassign_to_id and not order.checked_in_at:
            writing.amend(actor.as_system(), order, {"expected_at": arrives_at})


def _approve_if_able(actor: Actor, planned: Demobilization) -> None:
    planned.approved_by, planned.approved_at = "", None
    if actor.may(roles.RELEASE_RESOURCES, planned):
        planned.approved_by, planned.approved_at = actor.responsible_name, actor.now()


def _set_timers(planned: Demobilization) -> None:
    if planned.opens_at > planned.release_at:
        raise Invalid("Check-out must open before the release time.", field="opens_at")
    set_opening_timer(planned)


def set_opening_timer(planned: Demobilization) -> None:
    if planned.status == Status.SCHEDULED:
        OPENING.set(planned, planned.opens_at, f"{planned} opens")


def ensure_under_way(planned: Demobilization) -> None:
    if planned.status in {Status.COMPLETED, Status.CANCELLED}:
        raise Conflict(
            f"{planned} is {planned.get_status_display().lower()}.", code="already_ended"
        )
