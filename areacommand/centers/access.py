"""The rights that exist in both an area command and an EOC."""

from core.access.roles import ACKNOWLEDGE, RECORD_FOR_OTHERS, role
from incidents.base.roles import FIND_RESOURCES, PLAN

# The right to approve an allocation plan. In an area command, it also covers approving requests and
# releases.
ALLOCATE = "allocate_resources"
ASSIGN_TASKS = "assign_tasks"
DECIDE_POLICY = "decide_policy"
RAISE_ISSUES = "raise_policy_issues"
SET_PRIORITIES = "set_priorities"

CENTER_VISITOR = role("centre_visitor", RAISE_ISSUES)
CENTER_STAFF = role(
    "centre_staff",
    ACKNOWLEDGE,
    ASSIGN_TASKS,
    FIND_RESOURCES,
    PLAN,
    RECORD_FOR_OTHERS,
    extends=CENTER_VISITOR,
)
