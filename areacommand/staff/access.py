from areacommand.centres.access import CENTRE_STAFF
from areacommand.oversight.access import AREA_COMMANDER
from areacommand.oversight.models import AreaCommand
from areacommand.staff.models import AreaAppointment
from core.access.grants import Access, Holds, Wears, confers_access
from core.access.roles import person_holder
from incidents.roles import staff_of


@confers_access(AreaCommand, following=[AreaAppointment])
def staff(area_command: AreaCommand) -> Access:
    for appointment in area_command.appointments.current():
        holder = person_holder(appointment.person_id)
        commands = appointment.position == AreaAppointment.Position.AREA_COMMANDER
        yield Holds(holder, AREA_COMMANDER if commands else CENTRE_STAFF)
        yield Wears(holder, staff_of(area_command.ref))
