from areacommand.oversight.conflicts import conflicts_in
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.actor import Actor
from core.problems import Conflict, Problem
from core.rules.advisories import Finding, Findings, advisory
from core.rules.catalog import refusal
from incidents.base.incident.models import Incident


@refusal(
    "An incident is under at most one area command, and in at most one complex.",
    code="one_area_command",
)
def require_no_area_command(actor: Actor, incident: Incident) -> Problem | None:
    under = AreaIncident.objects.current().filter(incident=incident).first()
    if under is None:
        return None
    name = under.area_command if actor.may_see(under.area_command) else "another area command"
    return Conflict(
        f"{incident} is already under {name}.",
        field="incident",
        next_step="Have it removed from that area command first.",
    )


@advisory(
    "Two incidents of one area command plan the same tactical channel, or overlapping flight "
    "restrictions.",
    code="channel_conflict",
    within=AreaCommand,
    following=[AreaCommand],
)
def channel_conflict(area_command: AreaCommand) -> Findings:
    if conflicts := list(conflicts_in(area_command)):
        more = [f"There are {len(conflicts) - 5} more"] if len(conflicts) > 5 else []
        yield Finding(area_command, ". ".join([*conflicts[:5], *more]) + ".")
