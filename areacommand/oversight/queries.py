from areacommand.oversight.models import AreaCommand
from incidents.register.models import Incident


def area_command_over(incident: Incident) -> AreaCommand | None:
    """Return the incident's area command. A restricted incident is hidden from it, so has none."""
    if incident.is_restricted:
        return None
    over = {"area_incidents__incident": incident, "area_incidents__ended_at": None}
    return AreaCommand.objects.filter(**over).first()
