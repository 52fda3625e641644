from areacommand.allocation.models import Allocation
from areacommand.approvals.models import DemobilizationApproval
from areacommand.delegations.models import Delegation
from areacommand.mobilization.models import Mobilization
from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.periods.models import AreaPeriod
from areacommand.policy.models import PolicyIssue
from areacommand.priorities.models import Ranking
from areacommand.staff.models import AreaAppointment
from areacommand.tasking.models import Task

__all__ = [
    "Allocation",
    "AreaAppointment",
    "AreaCommand",
    "AreaIncident",
    "AreaPeriod",
    "Delegation",
    "DemobilizationApproval",
    "Mobilization",
    "PolicyIssue",
    "Ranking",
    "Task",
]
