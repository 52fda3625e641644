from core.corrections.dependents import struck_with, when_struck
from core.corrections.strike_terms import not_strikable, strikable
from core.corrections.striking import Strike, cannot_strike, ending
from core.journal import writing
from incidents.base import roles
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.action_plans.drafting import drop_assignment, revise
from incidents.planning.action_plans.models import (
    ActionPlan,
    MedicalService,
    PlanApproval,
    WorkAssignment,
)
from incidents.planning.action_plans.rules import require_draft_plan
from incidents.planning.improvements.models import ImprovementItem
from incidents.planning.meetings.models import Meeting
from incidents.planning.periods.striking import strikable_period


def _drop(strike: Strike, assignment: WorkAssignment) -> None:
    require_draft_plan(assignment.action_plan)
    ending(drop_assignment)(strike, assignment)


@when_struck(ActionPlan, "operational_period")
def _strike_unapproved_plan(strike: Strike, plan: ActionPlan, period: OperationalPeriod) -> None:
    _require_unapproved(plan, period)
    strike.remove(plan)


@when_struck(WorkAssignment, "element")
def _strike_assignment(strike: Strike, assignment: WorkAssignment, element: Element) -> None:
    if not assignment.ended_at:
        _change_plan(strike, assignment.action_plan, element)
    strike.remove(assignment)


@when_struck(WorkAssignment, "units")
def _unassign(strike: Strike, assignment: WorkAssignment, unit: CheckIn) -> None:
    """An approved plan prints from its frozen copy, which keeps the unit."""
    if assignment.action_plan.is_draft and not assignment.ended_at:
        revise(strike.actor, assignment.action_plan)
    others = assignment.units.exclude(pk=unit.pk)
    summary = f"{assignment}: units changed"
    writing.save(strike.actor, assignment, "updated", summary, sets={"units": others})


def _change_plan(strike: Strike, plan: ActionPlan, struck: object) -> None:
    _require_unapproved(plan, struck)
    if plan.is_draft:
        revise(strike.actor, plan)


def _require_unapproved(plan: ActionPlan, struck: object) -> None:
    if plan.approved_at:
        raise cannot_strike(
            f"{struck} is in an approved plan ({plan}), which never changes.",
            "Correct the entry or end it, and amend the plan if it is in force.",
        )


strikable_period(OperationalPeriod)
strikable(ImprovementItem, by=roles.EDIT, or_author=roles.LOG)
strikable(MedicalService, by=(roles.DRAFT_PLAN, roles.CORRECT))
strikable(Meeting, by=(roles.PLAN, roles.CORRECT))
strikable(WorkAssignment, by=roles.DRAFT_PLAN, first=_drop)

struck_with("action_plan", PlanApproval, WorkAssignment)

not_strikable(ActionPlan, because="Commanders decide on it. Discard a draft, or amend the plan.")
not_strikable(PlanApproval, because="It is a commander's decision. Decide again.")
