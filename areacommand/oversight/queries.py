from areacommand.oversight.models import AreaCommand
from incidents.register.models import Incident


def area_command_over(incident: Incident) -> AreaCommand | None:
    """None for a restricted incident, of which its area command can see nothing."""
    if incident.is_restricted:
        return None
    over = {"area_incidents__incident": incident, "area_incidents__ended_at": None}
    return AreaCommand.objects.filter(**over).first()
