"""The check-out steps of a release plan, from approval to departure."""

from datetime import datetime

from core.access.actor import Actor, missing_right_error
from core.journal import writing
from core.journal.locks import lock_scopes
from core.journal.work import action
from core.problems import Conflict, Invalid
from core.records import VIEW
from incidents.base import oversight, roles
from incidents.base.incident.rules import require_open
from incidents.logistics.demobilization.actions import ensure_under_way, require_order_allowed
from incidents.logistics.demobilization.models import SIGN_OFFS, Demobilization
from incidents.logistics.demobilization.rules import rest_shortfall_reason
from incidents.operations.organization.chart.models import staff_of
from incidents.operations.resources.check_ins.actions import order_resource
from incidents.operations.resources.check_ins.assignments import change_status
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.releasing import release


@action
def approve_demobilization(*, actor: Actor, demobilization: Demobilization) -> Demobilization:
    """As command, approve a release plan, so that the unit can depart with no further approval."""
    plan = demobilization
    actor.authorize(roles.RELEASE_RESOURCES, plan)
    ensure_under_way(plan)
    plan.approved_by, plan.approved_at = actor.responsible_name, actor.now()
    return writing.save(actor, plan, "approved", f"{plan} approved")


@action
def notify(*, actor: Actor, demobilization: Demobilization, notified: str = "") -> Demobilization:
    """Record that the unit and its agency have been notified."""
    plan = demobilization
    actor.authorize(roles.PLAN, plan)
    _ensure_approved(actor, plan)
    plan.notified, plan.notified_at = notified or str(plan.check_in.agency), actor.now()
    return writing.save(
        actor, plan, "notified", f"{plan.notified} notified of the release of {plan.check_in}"
    )


@action
def sign_off(
    *, actor: Actor, demobilization: Demobilization, position: str, remarks: str = ""
) -> Demobilization:
    """Sign the check-out for an ICS unit that you lead.

    The demobilization unit can record any sign-off.
    """
    plan = demobilization
    actor.authorize(VIEW, plan)
    leads = staff_of(plan.incident).filter(position=position, person=actor.person_id).exists()
    if not (leads or actor.may(roles.PLAN, plan)):
        raise missing_right_error(roles.PLAN)
    ensure_under_way(plan)
    earlier = [each["remarks"] for each in plan.sign_offs if each["position"] == position]
    signature = {
        "position": position,
        "name": actor.responsible_name,
        "remarks": "; ".join(dict.fromkeys(filter(None, [*earlier, remarks]))),
        "signed_at": actor.now().isoformat(),
    }
    plan.sign_offs = [*(each for each in plan.sign_offs if each["position"] != position), signature]
    return writing.save(actor, plan, "signed", f"{SIGN_OFFS[position]} signed out {plan.check_in}")


@action
def waive_checkout(*, actor: Actor, demobilization: Demobilization, reason: str) -> Demobilization:
    """As command, allow a unit to depart without its remaining sign-offs."""
    plan = demobilization
    actor.authorize(roles.RELEASE_RESOURCES, plan)
    ensure_under_way(plan)
    plan.waived_because = reason
    return writing.save(actor, plan, "waived", f"Check-out of {plan.check_in} waived: {reason}")


@action
def depart(
    *,
    actor: Actor,
    demobilization: Demobilization,
    arrives_at: datetime | None = None,
    **agreements: bool,
) -> Demobilization:
    """Record that the unit has left, for home or for its next incident."""
    plan = demobilization
    lock_scopes(plan.scope, *([plan.reassign_to.ref] if plan.reassign_to else []))
    actor.authorize(roles.PLAN, plan)
    _ensure_approved(actor, plan)
    if arrives_at and arrives_at < actor.now():
        raise Invalid("The arrival time cannot be before the departure.", field="arrives_at")
    unit, unrested = plan.check_in, rest_shortfall_reason(plan.check_in, actor.now())
    writing.amend(actor, plan, {"arrives_at": arrives_at or plan.arrives_at})
    reason = f"it departed although it {unrested}" if unrested else ""
    # Command approved the plan, so the demobilization unit does not need the right to release.
    release(actor=actor.as_system(), check_in=unit, reason=reason, **agreements)
    change_status(actor, unit, CheckIn.Status.TRAVELLING, f"{unit} is traveling")
    if plan.reassign_to:
        require_open(plan.reassign_to)
        require_order_allowed(actor, plan, plan.reassign_to)
        order_resource(
            actor=actor.as_system(),
            incident=plan.reassign_to,
            expected_at=plan.arrives_at,
            resource=unit.resource,
            person=unit.person,
            continues=unit,
        )
    return plan


def _ensure_approved(actor: Actor, plan: Demobilization) -> None:
    ensure_under_way(plan)
    if not plan.approved_at:
        raise Conflict("Command has not approved this plan.", code="release_not_authorised")
    oversight.require_approval(
        actor, oversight.OverseenAction.RELEASE_RESOURCES, plan.incident, plan.check_in
    )
