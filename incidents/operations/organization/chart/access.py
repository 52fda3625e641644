from core.access.grants import Access, RoleGrant, grants_access
from core.access.roles import Role, person_holder
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.operations.board.board import Board
from incidents.operations.organization.chart.models import Appointment, Element

ROLES: dict[str, Role] = {
    # An appointment to this position is a deputy. Only the commander can give approvals.
    "incident_commander": roles.DISPATCHER,
    "command_aide": roles.DISPATCHER,
    "support_officer": roles.DISPATCHER,
    "senior_advisor": roles.STAFF,
    "safety_officer": roles.SAFETY_OFFICER,
    "liaison_officer": roles.LIAISON_OFFICER,
    "public_information_officer": roles.INFORMATION_OFFICER,
    "accountability_officer": roles.ACCOUNTABILITY_OFFICER,
    "operations_chief": roles.OPERATIONS_CHIEF,
    "planning_chief": roles.PLANNING_CHIEF,
    "resources_unit_leader": roles.RESOURCE_CHIEF,
    "situation_unit_leader": roles.SITUATION_LEADER,
    "demobilization_unit_leader": roles.DEMOBILIZATION_LEADER,
    "logistics_chief": roles.LOGISTICS_CHIEF,
    "communications_unit_leader": roles.LOGISTICS_CHIEF,
    "facilities_unit_leader": roles.LOGISTICS_CHIEF,
    "medical_unit_leader": roles.MEDICAL_LEADER,
    "finance_chief": roles.FINANCE_CHIEF,
    "claims_unit_leader": roles.FINANCE_CHIEF,
    "cost_unit_leader": roles.COST_RECORDER,
    "procurement_unit_leader": roles.COST_RECORDER,
    "time_unit_leader": roles.COST_RECORDER,
    "supply_unit_leader": roles.LOGISTICS_CHIEF,
}


def role_of(post: Appointment | Element) -> Role:
    if isinstance(post, Appointment) and post.capacity == Appointment.Capacity.TRAINEE:
        return roles.STAFF
    has_units = post.post.is_tactical or post.post.level == "facility"
    return ROLES.get(post.position, roles.SUPERVISOR if has_units else roles.STAFF)


@grants_access(Incident, following=[Appointment, Element])
def staff(incident: Incident) -> Access:
    board = Board(incident)
    for appointment in board.staff:
        yield RoleGrant(person_holder(appointment.person_id), role_of(appointment))
    if not board.staff:
        return
    # The permissions of an unfilled position go to the nearest filled position above it.
    for element in board.elements.values():
        if acting := board.supervisor_over(element):
            yield RoleGrant(person_holder(acting.person_id), role_of(element))
