from areacommand.oversight.models import AreaCommand
from areacommand.staff.agreement import area_commanders
from areacommand.staff.models import AreaAppointment
from core.access.actor import MACS
from core.journal import writing
from core.journal.following import follows_within


@follows_within(AreaCommand, AreaAppointment)
def count_commanders(area_command: AreaCommand) -> None:
    writing.amend(MACS, area_command, {"is_unified": area_commanders(area_command).count() > 1})
