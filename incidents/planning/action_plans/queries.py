from django.db.models import Prefetch, QuerySet

from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.action_plans.models import ActionPlan, WorkAssignment

Status = ActionPlan.Status


def plans_of(incident: Incident) -> QuerySet[ActionPlan]:
    plans = ActionPlan.objects.filter(incident=incident).exclude(status=Status.DISCARDED)
    return plans.select_related("operational_period").order_by(
        "operational_period__starts_at", "amendment"
    )


def current_plan(plans: QuerySet[ActionPlan]) -> ActionPlan | None:
    """Return the plan in force, else the next approved plan, the next draft or the last plan."""
    for status in (Status.IN_FORCE, Status.APPROVED, Status.DRAFT):
        if plan := plans.filter(status=status).first():
            return plan
    canceled = {"operational_period__status": OperationalPeriod.Status.CANCELLED}
    return plans.exclude(**canceled).last() or plans.last()


def assignments_in(plan: ActionPlan) -> list[WorkAssignment]:
    units = Prefetch("units", CheckIn.objects.select_related("agency").order_by("name"))
    current = plan.assignments.current().select_related("element__channel", "incident")
    return list(current.prefetch_related(units).order_by("element__created_at"))


def open_objectives(incident: Incident) -> list[str]:
    in_effect = ObjectiveSet.objects.filter(incident=incident, status=ObjectiveSet.Status.IN_EFFECT)
    return [
        each["text"]
        for objective_set in in_effect
        for number, each in enumerate(objective_set.objectives)
        if number not in objective_set.met
    ]
