from core.problems import Conflict, Problem
from core.rules.advisories import Due, Finding, Findings, advisory, clock
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.planning.action_plans.models import ActionPlan
from incidents.planning.action_plans.queries import plans_of

Status = ActionPlan.Status


@refusal("An approved plan cannot be edited. An amendment is a new version.", code="plan_frozen")
def require_draft_plan(plan: ActionPlan) -> Problem | None:
    if plan.is_draft:
        return None
    return Conflict(
        f"{plan} is {plan.get_status_display().lower()}.", next_step="Begin an amendment."
    )


@clock(
    "The next period has started, or starts within one sixth of its length, and its action plan is "
    "not approved. An incident's first period may run without one.",
    code="plan_not_approved",
    within=Incident,
    following=[OperationalPeriod, ActionPlan],
)
def plan_not_approved(incident: Incident) -> Findings:
    approved = plans_of(incident).filter(status__in=[Status.APPROVED, Status.IN_FORCE])
    planned = {plan.operational_period_id: plan for plan in approved}
    for period in OperationalPeriod.unfinished(incident)[:2]:
        if period.id in planned:
            continue
        if period.status == period.Status.SCHEDULED:
            due = Due(
                period.starts_at - (period.ends_at - period.starts_at) / 6,
                f"The plan for period {period.number} is due",
            )
            yield Finding(period, f"{period} starts soon, and its plan is not approved.", due)
        elif period.number > 1:
            old = next((each for each in planned.values() if each.status == Status.IN_FORCE), None)
            instead = (
                f" The plan for period {old.operational_period.number} stays in force."
                if old
                else ""
            )
            yield Finding(
                period, f"PERIOD {period.number} HAS BEGUN WITH NO APPROVED PLAN.{instead}"
            )


@advisory(
    "The hours of an upcoming period have changed since its action plan was approved.",
    code="plan_hours_changed",
    within=Incident,
    following=[OperationalPeriod, ActionPlan],
)
def plan_hours_changed(incident: Incident) -> Findings:
    for plan in plans_of(incident).filter(status=Status.APPROVED):
        if not plan.fits_its_period:
            yield Finding(plan, f"{plan} was approved for different hours. Amend the plan.")
