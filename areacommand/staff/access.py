from areacommand.oversight.access import AREA_COMMANDER, AREA_STAFF, staff_of
from areacommand.oversight.models import AreaCommand
from areacommand.staff.models import AreaAppointment
from core.access.grants import Access, Holds, Wears, confers_access
from core.access.roles import person_holder


@confers_access(AreaCommand, following=[AreaAppointment])
def staff(area_command: AreaCommand) -> Access:
    for appointment in area_command.appointments.current():
        holder = person_holder(appointment.person_id)
        commands = appointment.position == AreaAppointment.Position.AREA_COMMANDER
        yield Holds(holder, AREA_COMMANDER if commands else AREA_STAFF)
        yield Wears(holder, staff_of(area_command.ref))
