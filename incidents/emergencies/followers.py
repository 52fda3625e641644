from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows_within
from incidents.accountability.models import RollCall, ZoneEntry
from incidents.board.board import Board
from incidents.command.models import Commander
from incidents.emergencies.actions import finish
from incidents.emergencies.models import Emergency, EmergencyAcknowledgement
from incidents.emergencies.queries import yet_to_acknowledge
from incidents.organization.models import Appointment
from incidents.register.closing import on_close
from incidents.register.models import Incident


@follows_within(
    Incident, Emergency, EmergencyAcknowledgement, Appointment, Commander, RollCall, ZoneEntry
)
def settle_emergencies(incident: Incident) -> None:
    board = Board(incident)
    for emergency in board.emergencies:
        writing.amend(MACS, emergency, {"awaiting": yet_to_acknowledge(board, emergency)})
        if reason := _why_it_is_over(board, emergency):
            finish(MACS, emergency, reason)


def _why_it_is_over(board: Board, emergency: Emergency) -> str:
    """Only command ends a mayday. Nothing ends by itself before anyone has heard it."""
    if emergency.kind == Emergency.Kind.MAYDAY or emergency.awaiting:
        return ""
    if emergency.empties_the_zone:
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
        finish(actor, emergency, "incident closed")
