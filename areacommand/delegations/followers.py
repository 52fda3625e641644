from areacommand.delegations.models import Delegation, delegations_to
from areacommand.mobilization.models import Mobilization
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows
from core.problems import Conflict
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, on_merge


@follows(AreaIncident)
def end_with_oversight(under: AreaIncident) -> None:
    """End the delegations from an area command when it stops overseeing the incident.

    A team that is still in command keeps its delegation, which then comes directly from the agency.
    """
    if under.ended_at is None:
        return
    passed_on = Delegation.objects.current().filter(source__scope_id=under.area_command_id)
    for each in passed_on.filter(scope_id=under.incident_id):
        if (
            under.incident.is_open
            and Mobilization.objects.current().filter(delegation=each).exists()
        ):
            each.source = None
            writing.save(MACS, each, "updated", f"{each} now comes directly from the agency")
        else:
            writing.end(MACS, each, f"{each} ended with area command's oversight")


@follows(AreaCommand)
def end_with_area_command(area_command: AreaCommand) -> None:
    if area_command.ended_at:
        for each in delegations_to(area_command):
            writing.end(MACS, each, f"{each} ended: {area_command} stood down")


@on_merge
def block_merge_under_delegation(merge: Merge) -> None:
    if held := delegations_to(merge.duplicate):
        raise Conflict(
            f"{merge.duplicate} is managed under a delegation from {held[0].agency}.",
            code="cannot_merge",
            next_step="Merge in the other direction, or have the delegation ended first.",
        )


@on_close
def end_with_incident(actor: Actor, incident: Incident) -> None:
    for each in delegations_to(incident):
        writing.end(MACS, each, f"{each} ended with the incident")
