from areacommand.centers.access import CENTER_STAFF
from areacommand.oversight.access import AREA_COMMANDER
from areacommand.oversight.models import AreaCommand
from areacommand.staff.models import AreaAppointment
from core.access.grants import Access, BadgeGrant, RoleGrant, grants_access
from core.access.roles import person_holder
from incidents.base.roles import staff_badge


@grants_access(AreaCommand, following=[AreaAppointment])
def staff(area_command: AreaCommand) -> Access:
    for appointment in area_command.appointments.current():
        holder = person_holder(appointment.person_id)
        commands = appointment.position == AreaAppointment.Position.AREA_COMMANDER
        yield RoleGrant(holder, AREA_COMMANDER if commands else CENTER_STAFF)
        yield BadgeGrant(holder, staff_badge(area_command.ref))
