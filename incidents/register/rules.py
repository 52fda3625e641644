from core.prepared import fetch
from core.problems import Conflict, Problem
from core.rules.catalogue import refusal
from core.wording import listed
from incidents.accountability.models import MissingPerson, RollCall
from incidents.emergencies.models import Emergency
from incidents.register.models import Incident
from incidents.resources.queries import on_scene


@refusal(
    "A closed incident accepts only corrections, reports and log entries until it is reopened.",
    code="incident_closed",
)
def incident_closed(incident: Incident) -> Problem | None:
    if incident.is_open:
        return None
    if incident.merged_into_id:
        return Conflict(
            f"{incident} was merged into another incident.",
            next_step="Enter this in the surviving incident.",
        )
    return Conflict(f"{incident} is closed.", next_step="Reopen the incident first.")


@refusal(
    "Command can be terminated only when no resource is on scene, nobody is missing, and no PAR or "
    "mayday is open.",
    code="cannot_terminate",
)
def cannot_terminate(incident: Incident, *, resources_move_on: bool = False) -> Problem | None:
    if fetch(lambda i: Emergency.current_in(i).filter(kind=Emergency.Kind.MAYDAY), incident):
        return Conflict("A mayday is open.", next_step="Command must end it first.")
    if missing := fetch(lambda i: MissingPerson.current_in(i), incident):
        return Conflict(f"Missing: {listed(missing)}.", next_step="Account for them first.")
    if fetch(lambda i: RollCall.current_in(i), incident):
        return Conflict("A PAR is in progress.", next_step="Finish the PAR first.")
    if not resources_move_on and (units := fetch(lambda i: on_scene(i).order_by("name"), incident)):
        return Conflict(f"Still on scene: {listed(units)}.", next_step="Release them first.")
    return None
