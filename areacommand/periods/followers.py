from areacommand.oversight.models import AreaCommand
from areacommand.periods.models import AreaPeriod
from core.access.actor import MACS
from core.journal.following import follows
from incidents.planning.deadlines import stop_periods


@follows(AreaCommand)
def stop_on_standing_down(area_command: AreaCommand) -> None:
    if area_command.ended_at:
        stop_periods(MACS, AreaPeriod, area_command, "the area command stood down")
