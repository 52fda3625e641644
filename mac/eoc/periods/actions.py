from datetime import datetime, timedelta
from typing import Any

from core.access.actor import Actor
from core.journal import writing
from core.journal.work import action
from core.problems import Conflict, Invalid
from incidents.base import roles
from incidents.planning.periods.actions import DEFAULT_HOURS, schedule
from mac.eoc.periods.models import EocObjective, EocPeriod
from mac.eoc.periods.queries import current_period
from mac.eoc.staffing.models import Eoc

Status = EocObjective.Status


@action
def schedule_eoc_period(
    *, actor: Actor, eoc: Eoc, ends_at: datetime | None = None, **details: Any
) -> EocPeriod:
    """Schedule an EOC's operational period, which lasts 12 hours by default.

    It works like an incident's period.
    """
    actor.authorize(roles.PLAN, eoc)
    if ends_at is None:
        chosen = EocPeriod.unfinished(eoc).exclude(
            is_repeat=True, status=EocPeriod.Status.SCHEDULED
        )
        last = chosen.last()
        starts_at = details.setdefault("starts_at", last.ends_at if last else actor.now())
        ends_at = starts_at + timedelta(hours=DEFAULT_HOURS)
    return schedule(actor, EocPeriod, eoc, ends_at=ends_at, **details)


@action
def set_objective(
    *, actor: Actor, eoc: Eoc, period: EocPeriod | None = None, **details: Any
) -> EocObjective:
    """Set an objective. It carries forward into each later period until it is met or dropped."""
    actor.authorize(roles.PLAN, eoc)
    details.setdefault("is_exercise", eoc.is_exercising())
    objective = EocObjective(eoc=eoc, period=period or current_period(eoc), **details)
    _check_period(objective, period)
    return writing.save(actor, objective, "created", f"Objective: {objective}")


@action
def update_objective(*, actor: Actor, eoc_objective: EocObjective, **changes: Any) -> EocObjective:
    """Reword an objective, or change the first period that it is for."""
    actor.authorize(roles.PLAN, eoc_objective)
    _check_period(eoc_objective, changes.get("period"))
    return writing.amend(actor, eoc_objective, changes)


@action
def meet_objective(*, actor: Actor, eoc_objective: EocObjective, outcome: str = "") -> EocObjective:
    """Mark an objective as met."""
    return _end(actor, eoc_objective, Status.MET, outcome)


@action
def drop_objective(*, actor: Actor, eoc_objective: EocObjective, reason: str = "") -> EocObjective:
    """Stop carrying forward an objective that was not met."""
    return _end(actor, eoc_objective, Status.DROPPED, reason)


@action
def reopen_objective(*, actor: Actor, eoc_objective: EocObjective) -> EocObjective:
    """Reopen an objective that was met or dropped."""
    actor.authorize(roles.PLAN, eoc_objective)
    if eoc_objective.status == Status.OPEN:
        return eoc_objective
    eoc_objective.status, eoc_objective.outcome, eoc_objective.ended_at = Status.OPEN, "", None
    return writing.save(actor, eoc_objective, "reopened", f"Objective reopened: {eoc_objective}")


def _end(actor: Actor, objective: EocObjective, status: str, outcome: str) -> EocObjective:
    actor.authorize(roles.PLAN, objective)
    if objective.status != Status.OPEN:
        raise Conflict(f"This objective has already been {objective.status}.", code="already_ended")
    objective.status, objective.outcome, objective.ended_at = status, outcome, actor.now()
    summary = writing.with_reason(f"Objective {status}, {objective}", outcome)
    return writing.save(actor, objective, status, summary)


def _check_period(objective: EocObjective, period: EocPeriod | None) -> None:
    if period and not EocPeriod.of(objective.eoc).contains(period):
        raise Invalid(f"{period} is not on the schedule of {objective.eoc}.", field="period")
