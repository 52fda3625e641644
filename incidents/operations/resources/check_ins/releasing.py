from bisect import insort
from collections.abc import Callable, Sequence

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.ordering import run_order
from core.problems import Conflict
from core.records import VIEW
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import ensure_same_incident
from incidents.operations.resources.check_ins import rules
from incidents.operations.resources.check_ins.assignments import end_open_order
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import (
    committed,
    ensure_committed,
    ensure_on_scene,
)
from incidents.operations.safety.accountability.guards import ensure_accounted_for

# For actions that already imply that everyone involved has agreed to the release.
ALL_AGREE = {"supervisor_agrees": True, "senior_officer_agrees": True}

ReleaseCheck = Callable[[CheckIn], None]
_release_checks: list[ReleaseCheck] = []


def before_release(check: ReleaseCheck) -> ReleaseCheck:
    """Register a higher section's rule, which raises a problem if a unit may not be released."""
    insort(_release_checks, check, key=run_order)
    return check


@action
def release(
    *,
    actor: Actor,
    check_in: CheckIn,
    reason: str = "",
    supervisor_agrees: bool = False,
    senior_officer_agrees: bool = False,
) -> CheckIn:
    """Release a resource, or cancel its order. This also completes its demobilization, if any."""
    actor.authorize(VIEW, check_in)
    rules.require_release_authorized(actor, check_in, supervisor_agrees, senior_officer_agrees)
    ensure_committed(check_in)
    _ensure_cleared(actor, check_in)
    return release_check_in(actor, check_in, reason)


@action
def release_all_except(
    *, actor: Actor, incident: Incident, hold: Sequence[CheckIn], **agreements: bool
) -> Incident:
    """Release all resources except those listed in `hold`, including any still on their way."""
    actor.authorize(roles.RELEASE_RESOURCES, incident)
    for unit in hold:
        ensure_same_incident(unit, incident, field="hold")
    for unit in committed(incident).exclude(id__in=[each.id for each in hold]).order_by("name"):
        release(actor=actor, check_in=unit, reason="not held" if hold else "", **agreements)
    return incident


@action
def declare_surplus(
    *, actor: Actor, check_in: CheckIn, surplus: bool = True, release_hold: str = ""
) -> CheckIn:
    """Mark a unit as surplus, with anything that delays its release, or as needed again."""
    actor.authorize(roles.PLAN if actor.may(roles.PLAN, check_in) else roles.DIRECT, check_in)
    ensure_on_scene(check_in)
    check_in.surplus_since = (check_in.surplus_since or actor.now()) if surplus else None
    check_in.release_hold = release_hold if surplus else ""
    summary = f"{check_in} is {'surplus' if surplus else 'no longer surplus'}"
    return writing.save(
        actor, check_in, "surplus_changed", writing.with_reason(summary, release_hold)
    )


def release_if_free(actor: Actor, stay: CheckIn, reason: str) -> None:
    """Release a check-in as a side effect. If a plain release would be refused, it stays."""
    try:
        _ensure_cleared(actor, stay)
        ensure_accounted_for(stay)
    except Conflict:
        return
    release_check_in(actor, stay, reason)


def release_check_in(actor: Actor, stay: CheckIn, reason: str) -> CheckIn:
    """End a check-in. Every route comes through here, so none can skip the check for safety."""
    ensure_accounted_for(stay)
    end_open_order(actor, stay, "released")
    stay.status, stay.out_for, stay.element = CheckIn.Status.RELEASED, "", None
    stay.released_at = actor.now(not_before=stay.checked_in_at or stay.ordered_at)
    stay.status_since = stay.released_at
    summary = f"{stay} released" if stay.checked_in_at else f"Order for {stay} canceled"
    return writing.save(actor, stay, "released", writing.with_reason(summary, reason))


def _ensure_cleared(actor: Actor, unit: CheckIn) -> None:
    oversight.require_approval(
        actor, oversight.OverseenAction.RELEASE_RESOURCES, unit.incident, unit
    )
    for check in _release_checks:
        check(unit)
