from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, Stage, merge_step
from incidents.operations.board.board import Board
from incidents.operations.command.commanders.models import Commander
from incidents.operations.organization.chart.models import Appointment
from incidents.operations.safety.accountability.models import RollCall, ZoneEntry
from incidents.operations.safety.accountability.roll_calls import begin_roll_call
from incidents.operations.safety.emergencies.actions import close_emergency
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.operations.safety.emergencies.queries import yet_to_acknowledge


@follows_within(
    Incident, Emergency, EmergencyAcknowledgement, Appointment, Commander, RollCall, ZoneEntry
)
def review_emergencies(incident: Incident) -> None:
    board = Board(incident)
    for emergency in board.emergencies:
        writing.amend(MACS, emergency, {"awaiting": yet_to_acknowledge(board, emergency)})
        if reason := _reason_to_end(board, emergency):
            close_emergency(MACS, emergency, reason)


def _reason_to_end(board: Board, emergency: Emergency) -> str:
    """Return the reason to end an emergency automatically, or "" if it stays active.

    Only command can end a mayday. No emergency ends automatically before someone has heard it.
    """
    if emergency.kind == Emergency.Kind.MAYDAY or emergency.awaiting:
        return ""
    if emergency.requires_leaving_zone:
        roll_call = board.latest_roll_call
        if not roll_call or roll_call.outcome != RollCall.Outcome.COMPLETE:
            return ""
        node = board.nodes.get(emergency.element_id, board.nodes[None])
        if any(unit.id in board.in_zone for unit in node.all_units):
            return ""
        if roll_call.answers.exists():
            return "all are accounted for"
    return "acknowledged by all" if emergency.acknowledgements.exists() else ""


@on_close
def end_emergencies(actor: Actor, incident: Incident) -> None:
    for emergency in Board(incident).emergencies:
        close_emergency(actor, emergency, "incident closed")


@merge_step(Stage.LAST)
def carry_emergencies(merge: Merge) -> None:
    board = Board(merge.duplicate)
    causes = [each.kind for each in board.emergencies if each.requires_leaving_zone]
    for emergency in merge.records(Emergency):
        merge.move(emergency, element=merge.counterparts.get(emergency.element_id))
    # The surviving incident's PARs do not cover the crews that it has just gained.
    inside = ZoneEntry.objects.current().filter(incident=merge.survivor)
    if causes or (inside.exists() and Board(merge.survivor).latest_roll_call):
        begin_roll_call(MACS, merge.survivor, causes[0] if causes else RollCall.Cause.ROUTINE)
