from areacommand.oversight.models import AreaCommand, AreaIncident
from areacommand.staff.models import AreaAppointment

__all__ = ["AreaAppointment", "AreaCommand", "AreaIncident"]
