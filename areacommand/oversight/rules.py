from areacommand.oversight.models import AreaIncident
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.rules.catalogue import refusal
from incidents.register.models import Incident


@refusal("An incident is under at most one area command.")
def one_area_command(actor: Actor, incident: Incident) -> Problem | None:
    under = AreaIncident.objects.current().filter(incident=incident).first()
    if under is None:
        return None
    name = under.area_command if actor.may_see(under.area_command) else "another area command"
    return Conflict(
        f"{incident} is under {name}.", field="incident", next_step="Have it removed from there."
    )
