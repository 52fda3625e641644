from agencies.people.access import APPOINT, DELEGATE
from areacommand.allocation.models import Allocation
from areacommand.approvals.models import DemobilizationApproval
from areacommand.bases.actions import release_from_base
from areacommand.bases.models import BaseOrder
from areacommand.centers.access import ASSIGN_TASKS, DECIDE_POLICY, RAISE_ISSUES
from areacommand.delegations.actions import end_delegation
from areacommand.delegations.models import Delegation
from areacommand.mobilization.models import Mobilization
from areacommand.oversight.actions import stand_down
from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.periods.models import AreaPeriod
from areacommand.policy.models import PolicyIssue
from areacommand.priorities.models import Ranking
from areacommand.restricted.models import RestrictedApproval
from areacommand.staff.actions import end_appointment
from areacommand.staff.models import AreaAppointment
from areacommand.tasking.models import Task
from core.access.roles import MANAGE
from core.corrections.dependents import names_scope, struck_with
from core.corrections.strike_terms import SYSTEM_MADE, May, not_strikable, strikable
from core.corrections.striking import Strike, cannot_strike, ending
from core.journal import writing
from core.journal.locks import lock
from incidents.base import roles
from incidents.planning.periods.striking import strikable_period


def _may_sign(may: May, delegation: Delegation) -> bool:
    return any(may(DELEGATE, each) for each in (delegation.agency, delegation.source) if each)


def _require_undecided(strike: Strike, asked: DemobilizationApproval) -> None:
    if asked.decided_at:
        raise cannot_strike(
            f"{asked.area_command} has decided on this release.", "Ask for a new decision."
        )


def _release_from_base(strike: Strike, order: BaseOrder) -> None:
    if order.is_open:
        release_from_base(actor=strike.actor, base_order=order, reason=strike.reason)


def _send_back_down(strike: Strike, struck: PolicyIssue) -> None:
    """The center that escalated the issue has it again, without the struck decision."""
    issue, status = struck.escalated_from, PolicyIssue.Status.OPEN
    while issue:
        lock(issue)
        undecided = {"decision": "", "decided_by": "", "decided_at": None}
        writing.amend(strike.actor, issue, {"status": status, **undecided})
        issue, status = issue.escalated_from, PolicyIssue.Status.ESCALATED


strikable_period(AreaPeriod)
strikable(AreaCommand, by=MANAGE, first=ending(stand_down))
strikable(AreaAppointment, by=APPOINT, first=ending(end_appointment))
strikable(BaseOrder, by=roles.FIND_RESOURCES, first=_release_from_base)
strikable(Delegation, by=_may_sign, first=ending(end_delegation))
strikable(DemobilizationApproval, by=roles.PLAN, first=_require_undecided)
strikable(PolicyIssue, by=DECIDE_POLICY, or_author=RAISE_ISSUES, then=_send_back_down)
strikable(Task, by=ASSIGN_TASKS)

struck_with("area_command", AreaAppointment, AreaIncident)
struck_with("check_in", DemobilizationApproval)
names_scope(AreaCommand, "convener")

not_strikable(AreaIncident, because="It shows who had access. End it.")
not_strikable(Allocation, because="Agencies were asked because of it. Cancel or strike its fills.")
not_strikable(Mobilization, because="It shows who had command. Hand the incident back.")
not_strikable(Ranking, because="Units were allocated by it. Set the priorities again.")
not_strikable(RestrictedApproval, because=SYSTEM_MADE)
