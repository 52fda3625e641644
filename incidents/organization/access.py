from core.access.grants import Access, Holds, confers_access
from core.access.roles import Role, person_holder
from incidents import roles
from incidents.organization.models import Appointment, Position
from incidents.organization.queries import staff_of
from incidents.register.models import Incident

ROLES: dict[str, Role] = {
    Position.SAFETY_OFFICER: roles.STAFF,
    Position.LIAISON_OFFICER: roles.LIAISON_OFFICER,
    Position.PUBLIC_INFORMATION_OFFICER: roles.INFORMATION_OFFICER,
    Position.COMMAND_AIDE: roles.DISPATCHER,
    Position.OPERATIONS_CHIEF: roles.RESOURCE_CHIEF,
    Position.PLANNING_CHIEF: roles.PLANNING_CHIEF,
    Position.LOGISTICS_CHIEF: roles.RESOURCE_CHIEF,
    Position.FINANCE_CHIEF: roles.STAFF,
}


@confers_access(Incident, following=[Appointment])
def staff(incident: Incident) -> Access:
    for appointment in staff_of(incident):
        yield Holds(person_holder(appointment.person_id), ROLES[appointment.position])
