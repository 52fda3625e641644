"""What can be amended in plans and meetings. A plan that is approved stays frozen."""

from core.access.actor import MACS
from core.corrections.amendable import Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending
from core.journal import writing
from incidents.base import roles
from incidents.base.periods.models import OperationalPeriod
from incidents.planning.action_plans.models import (
    ActionPlan,
    MedicalService,
    PlanApproval,
    WorkAssignment,
)
from incidents.planning.improvements.models import ImprovementItem
from incidents.planning.meetings.models import Meeting

Amendable(ActionPlan, by=[roles.DRAFT_PLAN])
Amendable(WorkAssignment, by=[roles.DRAFT_PLAN])
Amendable(MedicalService, by=[roles.DRAFT_PLAN])
Amendable(Meeting, by=[roles.PLAN])
Amendable(ImprovementItem, by=[roles.LOG], fields=["outcome"])

not_amendable(PlanApproval, because="It is a commander's own decision. They can decide again.")


@after_amending(OperationalPeriod)
def postpone_plan(amendment: Amendment[OperationalPeriod]) -> None:
    """A plan is not in force before its period starts."""
    period = amendment.record
    if period.status == OperationalPeriod.Status.SCHEDULED:
        for plan in period.plans.filter(status=ActionPlan.Status.IN_FORCE):
            writing.amend(MACS, plan, {"status": ActionPlan.Status.APPROVED})
