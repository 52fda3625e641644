"""What can be amended in an area command, and in what it shares with an EOC."""

from agencies.people.access import APPOINT, DELEGATE
from areacommand.allocation.models import Allocation
from areacommand.approvals.models import DemobilizationApproval
from areacommand.bases.models import BaseOrder
from areacommand.centers.access import ASSIGN_TASKS, DECIDE_POLICY
from areacommand.delegations.actions import ensure_may_sign
from areacommand.delegations.models import Delegation
from areacommand.mobilization.models import Mobilization
from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.periods.models import AreaPeriod
from areacommand.policy.models import PolicyIssue
from areacommand.priorities.models import Ranking
from areacommand.restricted.models import RestrictedApproval
from areacommand.staff.models import AreaAppointment
from areacommand.tasking.models import Task
from core.access.roles import MANAGE
from core.accounts.models import Account
from core.corrections.amendable import TENURE, Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending
from core.corrections.renaming import copies_name
from core.corrections.strike_terms import May
from incidents.base import roles
from incidents.base.oversight import OverseenAction, require_approval
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.planning.periods.amendments import amendable_period


def may_sign(may: May, account: Account, delegation: Delegation) -> bool:
    signers = filter(None, [delegation.agency, delegation.source])
    return any(may(DELEGATE, each) for each in signers)


def check_delegation(amendment: Amendment[Delegation]) -> None:
    ensure_may_sign(amendment.actor, amendment.record)


Amendable(AreaCommand, by=[MANAGE], times=TENURE)
Amendable(AreaAppointment, by=[APPOINT], times=TENURE)
amendable_period(AreaPeriod)
Amendable(BaseOrder, by=[roles.FIND_RESOURCES], fields=["agreed_by"], times=["arrived_at"])
Amendable(Delegation, by=[DELEGATE], also_by=may_sign, fields=["signed_by"], check=check_delegation)
Amendable(
    Mobilization,
    by=[roles.CHANGE_COMMAND, roles.CORRECT],
    fields=["in_briefing", "out_briefing"],
    times=TENURE,
)
Amendable(
    PolicyIssue,
    by=[DECIDE_POLICY],
    fields=["title", "background"],
    times=["raised_at", "decided_at"],
)
Amendable(Task, by=[ASSIGN_TASKS], fields=["text", "outcome"], times=["ended_at"])

not_amendable(AreaIncident, because="Remove the incident, or set the priorities again.")
not_amendable(Ranking, because="It records a decision. Set the priorities again.")
not_amendable(Allocation, because="It records a decision. Cancel the fills that are wrong.")
not_amendable(
    DemobilizationApproval,
    RestrictedApproval,
    because="It covers exactly what was asked for. Change the request or the release plan.",
)

copies_name(Task, "owner", "owner_name")
copies_name(BaseOrder, "resource")


@after_amending(CheckIn)
def review_corrected_unit(amendment: Amendment[CheckIn]) -> None:
    """Correcting which unit was ordered must not bring in a critical one without approval."""
    unit = amendment.record
    if amendment.changes("resource") and unit.ordered_at and not unit.released_at:
        require_approval(amendment.actor, OverseenAction.CHANGE_ORDER, unit.incident, unit)
