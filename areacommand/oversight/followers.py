from areacommand.oversight.actions import remove_incident
from areacommand.oversight.models import AreaIncident
from core.access.actor import Actor
from incidents.register.closing import on_close
from incidents.register.models import Incident


@on_close
def leave_area_command(actor: Actor, incident: Incident) -> None:
    for under in AreaIncident.objects.current().filter(incident=incident):
        remove_incident(actor=actor, area_incident=under, reason="incident closed")
